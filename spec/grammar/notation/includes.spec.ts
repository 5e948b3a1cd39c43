import { describe, expect, it } from "vitest";
import { readGrammar } from "../../../src/formats/read-grammar.js";
import { GrammarBuilder } from "../../../src/grammar/grammar-builder.js";

const load = (files, file = "main.cfg") => readGrammar(files[file], { file, resolve: (path) => files[path] });
const base = "Sum -> Sum '+' Atom | Atom\nAtom -> 'n'";

describe("%include", () => {
  it("is relative to the including file, and reads a file once", () => {
    const grammar = load({
      "main.cfg": "S -> A B\n%include 'lib/a.cfg'\n%include './b.cfg'",
      "lib/a.cfg": "%start A\n%include '..\\b.cfg'\nA -> B",
      "b.cfg": Buffer.from("B -> 'é'", "latin1"),
    });
    const rules = grammar.rules.map((rule) => `${rule.file}:${rule.line} ${rule}`);
    expect(rules).toEqual(["main.cfg:1 S -> A B", "b.cfg:1 B -> 'é'", "lib/a.cfg:3 A -> B"]);
    expect([grammar.start.name, grammar.diagnostics]).toEqual(["S", []]);
  });

  it.each([
    ["Atom -> Word\nWord -> 'w'", "Sum"],
    ["%replace Atom -> 'w'", "Sum"],
    ["", "Sum"],
    ["Program -> Sum+", "Program"],
  ])("before %j starts at %s", (rules, start) => {
    expect(load({ "main.cfg": `%include 'base'\n${rules}`, base }).start.name).toBe(start);
  });

  it.each([
    ["Atom -> 'w'", "Atom -> 'n'\nAtom -> 'w'"],
    ["%replace Atom -> 'w'", "Atom -> 'w'"],
    ["%replace Atom -> 'w' || %inherited", "Atom -> 'w'\n  || 'n'"],
    ["%replace Atom -> '-' %inherited", "Atom -> 'n'\n%replace Atom -> '-' %inherited"],
    ["%replace Atom -> '-' %inherited\n%replace Atom -> 'w'", "Atom -> 'w'"],
  ])("lets the includer write %j", (rules, atoms) => {
    const grammar = load({ "main.cfg": `%include 'base'\n${rules}`, base });
    expect(String(grammar)).toBe(`Sum -> Sum '+' Atom\nSum -> Atom\n${atoms}\n`);
  });

  it("lets the includer add an operator to a level", () => {
    const files = { "main.cfg": "%include 'base'\n%left '+' '-'", base: "%left '+'\n%left '*'\nS -> 'n'" };
    expect(String(load(files))).toBe("%left '+' '-'\n%left '*'\nS -> 'n'\n");
  });

  it("lets the includer replace a terminal", () => {
    const grammar = load({ "main.cfg": "%include 'base'\n%replace N = /b/", base: "N = /a/\nS -> N" });
    expect(String(grammar)).toBe("N = /b/\nS -> N\n");
  });

  it.each([
    [{ a: "A -> 'a'\nB -> @" }, "a:2:6: Unexpected character @"],
    [{ a: "\nA -> /a*/" }, "a:2:6: The pattern"],
    [{ a: "%include 'main.cfg'" }, "a:1:1: The includes form a cycle: main.cfg includes a includes main.cfg."],
    [{}, "main.cfg:1:1: Cannot include a. There is no such file."],
  ])("names the file at fault among %j", (files, message) => {
    expect(() => load({ "main.cfg": "%include 'a'", ...files })).toThrow(message);
  });

  it("explains a missing or failing resolver, and stops one that never ends", () => {
    const failing = () => JSON.parse("");
    expect(() => readGrammar("%include 'a'")).toThrow("Pass a resolve function");
    expect(() => readGrammar("%include 'a'", { resolve: failing })).toThrow(/Cannot include a\. .*JSON/);
    expect(() => readGrammar("%include 'a'", { resolve: () => "%include 'x/a'" })).toThrow("nested more than 100 deep");
  });

  it("works alike in a builder, from a file or from a grammar", () => {
    const expected = String(load({ "main.cfg": "%include 'base'\n%replace Atom -> %inherited+", base }));
    for (const source of ["base", readGrammar(base)]) {
      const builder = new GrammarBuilder({ resolve: () => base }).include(source).include(source);
      expect(String(builder.replace("Atom", "%inherited+").build())).toBe(expected);
    }
  });
});

it("says what is wrong with a resolver that gives null or a promise", () => {
  expect(() => readGrammar("%include 'a'", { resolve: () => null })).toThrow(/no such file/);
  expect(() => readGrammar("%include 'a'", { resolve: async () => "S ->" })).toThrow(/gave a promise/);
});

it("replaces each of many rules, and one of them again and again", () => {
  const names = Array.from({ length: 5000 }, (_, index) => `N${index}`);
  const statements = ["# -> 'a'", "%replace # -> 'b' | %inherited"].flatMap((form) =>
    names.map((name) => form.replace("#", name)),
  );
  const { rules } = readGrammar([...statements, "N0 -> 'c'", "%replace N0 -> %inherited | 'd'"].join("\n"));
  expect(rules).toHaveLength(10_002);
  expect(rules.slice(-4).map(String)).toEqual(["N0 -> 'b'", "N0 -> 'a'", "N0 -> 'c'", "N0 -> 'd'"]);
});
