import fc from "fast-check";
import { expect, test } from "vitest";
import { readGrammar, testGrammar, UsageError } from "../../src/index.js";
import { sentenceCases } from "../oracle/arbitraries.js";
import { writeGrammar } from "../oracle/grammar.js";
import { Oracle } from "../oracle/oracle.js";
import { partsOf } from "../oracle/trees.js";
import { checkProperty } from "../support/property.js";

const unused = (source, input) => testGrammar(readGrammar(source), [{ input, expected: 1 }]).unusedRules.map(String);

test("the unused rules are those in no tree of the oracle", () => {
  const property = fc.property(sentenceCases({ acyclic: true, choices: true }), ({ grammar, words }) => {
    const trees = new Oracle(grammar, words).trees();
    fc.pre(trees !== undefined);
    const used = new Set(trees.flatMap(partsOf).map(({ rule }) => rule));
    const report = testGrammar(readGrammar(writeGrammar(grammar)), [{ input: words, expected: trees.length }]);
    expect(report.results[0].passed).toBe(true);
    expect(report.unusedRules.map(({ index }) => index)).toEqual(
      [...grammar.rules.keys()].filter((id) => !used.has(id)),
    );
  });
  checkProperty(property, 200);
});

test("copies count for their written rule, and rules that leave no trace are not blamed", () => {
  expect(unused("%left '+'\n%left '*'\nE -> E '+' E | E '*' E | 'n'", "n + n")).toEqual(["E -> E '*' E"]);
  expect(unused("%lexeme W\nS -> !K W\nK -> 'if'\nW -> /[a-z]/+\nSpare -> 'x'", "ab")).toEqual(["Spare -> 'x'"]);
});

test("a failure says why, and a test without a count is refused", () => {
  const grammar = readGrammar("S -> 'a' | C\nC -> C | 'c'");
  const tests = [
    { input: "c", expected: Infinity },
    { input: "b", expected: 0 },
    { input: "b", expected: 1n },
  ];
  expect(testGrammar(grammar, tests).results).toMatchObject([
    { passed: true },
    { passed: true, error: undefined },
    { passed: false, count: 0n, error: { kind: "unknown-word" } },
  ]);
  expect(() => testGrammar(grammar, ["a"])).toThrow(UsageError);
});
