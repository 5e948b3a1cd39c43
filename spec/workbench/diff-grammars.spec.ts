import { expect, test } from "vitest";
import { diffGrammars, Parser, readGrammar, UsageError } from "../../src/index.js";

const diff = (old, edited, ...sentences) => diffGrammars(readGrammar(old), readGrammar(edited), sentences);
const kindsOf = ({ changes }) => changes.map(({ index, kind }) => `${index} ${kind}`);

test("sentences are gained, lost and counted anew", () => {
  const result = diff("S -> S 'a' | 'a' | 'b'", "S -> S S | 'a' | 'c'", "a", "b", "c", "a a a", "d");
  expect(result.total).toBe(5);
  expect(kindsOf(result)).toEqual(["1 lost", "2 gained", "3 count"]);
  const { before, after, added, removed } = result.changes[2];
  expect([before.count, after.count, removed]).toEqual([1n, 2n, []]);
  expect(added.map(({ from, to }) => `${from}..${to}`)).toEqual(["1..3", "1..2", "2..3"]);
});

test("a change of precedence shows in written constituents only", () => {
  const rules = "E -> E '+' E | E '*' E | 'n'";
  const { changes } = diff(`%left '+'\n%left '*'\n${rules}`, `%left '*'\n%left '+'\n${rules}`, "n + n", "n + n * n");
  const added = [{ name: "E", from: 0, to: 3, text: "n + n" }];
  expect(changes).toMatchObject([{ kind: "structure", added, removed: [{ name: "E", text: "n * n" }] }]);
});

test("the same constituents can make another tree, or another first tree", () => {
  expect(kindsOf(diff("S -> A\nA -> B\nB -> 'x'", "S -> B\nB -> A\nA -> 'x'", "x"))).toEqual(["0 structure"]);
  const rest = "\nA -> 'x'\nB -> 'x'";
  expect(kindsOf(diff(`S -> A [0.6] | B [0.4]${rest}`, `S -> A [0.4] | B [0.6]${rest}`, "x"))).toEqual([
    "0 preference",
  ]);
  expect(kindsOf(diff("S -> 'a'+", "S -> 'a' 'a'*", "a a a"))).toEqual([]);
});

test("a sentence that passes a limit is not taken for lost", () => {
  const grammar = readGrammar("S -> 'a'+");
  const result = diffGrammars(grammar, new Parser(grammar, { limits: { length: 3 } }), ["a a a a", "a"]);
  expect(result).toMatchObject({ changes: [], skipped: [{ index: 0, error: { limit: "length" } }] });
  expect(() => diffGrammars(grammar, grammar, "a a")).toThrow(UsageError);
});
