import fc from "fast-check";
import { expect, test } from "vitest";
import { jsonActions } from "../../examples/json-actions.mjs";
import { Parser } from "../../src/index.js";
import { loadGrammar } from "../../src/node/load-grammar.js";
import { checkProperty } from "../support/property.js";
import { describeShared, readSharedJSON } from "../support/shared.js";

const parser = new Parser(loadGrammar("examples/json.cfg"));
const valueIn = (text) => parser.parse(text).evaluate(jsonActions, { unambiguous: true });

test.each([
  "-0",
  " [1E+2, -0.5e-1, 1e999] ",
  '"\\"\\\\\\/\\b\\f\\n\\r\\t\\u00e9\\ud83c\\udf33\\ud800\\\\u0041\u2028\u007f🌳"',
  '{"a": 1, "a": [true, false, null], "": {}, "2": [[]], "constructor": "x"}',
])("%s has the value that JSON.parse gives", (text) => {
  expect(JSON.stringify(valueIn(text))).toBe(JSON.stringify(JSON.parse(text)));
  expect(valueIn(text)).toEqual(JSON.parse(text));
});

test("__proto__ is a key like any other", () => {
  const value = valueIn('{"__proto__": {"polluted": 1}, "__proto__": [2]}');
  expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
  expect(Object.entries(value)).toEqual([["__proto__", [2]]]);
});

test.each([
  "",
  "01",
  "1.",
  "+1",
  "[1,]",
  '{"a"}',
  "{a: 1}",
  '"\\x41"',
  '"\t"',
  "truefalse",
  "True",
  "\u00a01",
  "[] []",
])("%j is rejected", (text) => expect(parser.accepts(text)).toBe(false));

test("random values read back", () => {
  const property = fc.property(fc.json({ stringUnit: "binary", maxDepth: 4 }), (text) => {
    expect(valueIn(text)).toEqual(JSON.parse(text));
  });
  checkProperty(property, 200);
});

test("arrays nested 100,000 deep evaluate", () => {
  let depth = 0;
  for (let value = valueIn("[".repeat(100_000) + "]".repeat(100_000)); value !== undefined; [value] = value) depth++;
  expect(depth).toBe(100_000);
});

test("a string of a million characters is one token", () => {
  const text = JSON.stringify("tree\n".repeat(200_000));
  expect(valueIn(text)).toBe(JSON.parse(text));
});

describeShared("data/json", "JSONTestSuite", () => {
  test("every verdict is right, and every value is JSON.parse's", () => {
    const cases = readSharedJSON("data/json/cases.json");
    expect(cases).toHaveLength(269);
    for (const { name, text, accept } of cases) {
      expect(parser.parse(text).success, name).toBe(accept);
      if (accept) expect(valueIn(text), name).toStrictEqual(JSON.parse(text));
    }
  });
});
