import { describe, expect, it } from "vitest";
import { readGrammar } from "../../../src/formats/read-grammar.js";

describe("a label", () => {
  it.each([
    ["A x:B", [1]],
    ["!A _:A x:B*", [0]],
    ["B (',' x:C)*", [1, "each", 1]],
    ["(_:',' x:C)?", [0, "maybe"]],
    ["(A (&A x:B)?) ** ','", [0, "each", 1, "maybe"]],
    ["y:(A x:(B | C))", [0, 1]],
  ])("in %s has the path %j", (items, path) => {
    expect(readGrammar(`S -> ${items}`).rules[0].labels).toContainEqual({ name: "x", path });
  });

  it.each([
    ["(x:A | B)", "Label the whole group"],
    ["x:A (x:B)*", "used twice"],
    ["A ** (x:B)", "in a separator"],
    ["&(x:A)", "inside a predicate"],
    ["x:!A", "has no value"],
  ])("is refused in %s", (items, advice) => expect(() => readGrammar(`S -> ${items}`)).toThrow(advice));
});
