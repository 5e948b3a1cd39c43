import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";
import { ActionError, fromNearley, GrammarError, Parser, UsageError } from "earleywood";
import fc from "fast-check";
import nearley from "nearley";
import { assert, describe, expect, it } from "vitest";
import { checkProperty } from "../support/property.js";

const require = createRequire(import.meta.url);

function compile(source) {
  const code = execFileSync(process.execPath, [require.resolve("nearley/bin/nearleyc.js"), "-q"], { input: source });
  const module = { exports: {} };
  new Function("module", "require", String(code))(module, require);
  return module.exports;
}

function nearleyResults(compiled, input) {
  try {
    return new nearley.Parser(nearley.Grammar.fromCompiled(compiled)).feed(input).results;
  } catch {
    return [];
  }
}

/** Checks that the values of all trees are nearley's results, and gives their number. */
function compare(compiled, input, parser = new Parser(fromNearley(compiled))) {
  const parsing = parser.parse(input);
  const values = parsing.success ? Array.from(parsing.forest().trees(), (tree) => tree.evaluate({})) : [];
  const sorted = (results) => results.map((result) => JSON.stringify(result)).sort();
  const results = nearleyResults(compiled, input);
  expect(sorted(values)).toEqual(sorted(results));
  if (results.length === 1) expect(parsing.evaluate()).toEqual(results[0]);
  return results.length;
}

const scannerless = compile(String.raw`
  @builtin "whitespace.ne"
  @builtin "number.ne"
  list[X, S] -> $X ($S $X {% (d) => d[1] %}):* {% ([first, rest]) => [first, ...rest] %}
  main -> _ list[item, (_ "," _)] ";":? _ {% (d) => [d[1], d[2]] %}
  item -> decimal {% id %} | "nil"i {% () => null %} | "<" [^>]:+ ">" {% (d, location) => ({ location, units: d[1] }) %}
        | "ab" | "a" . | "😀" [😀] | [\p{L}] "!"
`);

const lexed = compile(String.raw`
  @{%
  const lexer = require("moo").states({
    main: {
      space: { match: /\s+|#.*/, lineBreaks: true },
      number: { match: /\d+/, value: Number },
      word: { match: /[a-z]+/, type: require("moo").keywords({ keyword: ["let"] }) },
      open: { match: '"', push: "string" },
      sign: ["=", "+"],
    },
    string: { close: { match: '"', pop: 1 }, text: /[^"\n]+/ },
  });
  const next = lexer.next.bind(lexer);
  lexer.next = () => { const token = next(); return token?.type === "space" ? lexer.next() : token; };
  lexer.has = (type) => type !== "big"; // moo claims every type
  const big = { test: (token) => token.value > 99 };
  %}
  @lexer lexer
  statement -> "let" %word "=" sum {% ([, name, , sum]) => ({ name, sum }) %} | sum
  sum -> sum "+" sum {% (d, location) => [location, d[0], d[2]] %} | number {% id %} | %open %text:? %close | %big | [x-z]
  number -> %number {% ([token]) => token.value %}
`);

describe("fromNearley", () => {
  it("gives nearley's values without a lexer", () => {
    const inputs = [" -1.5 , NiL,<x y>; ", "ab,a?", "<😀>, <z>", "😀\ud83d", "p!", "é!", "1,", ""];
    expect(inputs.map((input) => compare(scannerless, input))).toEqual([1, 2, 1, 1, 1, 0, 0, 0]);
  });

  it("gives nearley's values with a lexer, whose types may be the names of rules", () => {
    const inputs = ['let a =\n 1 + "let"', "1 + 2 + 3", "100", "y", "let let = 1", "let number = number", '""'];
    expect(inputs.map((input) => compare(lexed, input))).toEqual([1, 2, 2, 1, 0, 0, 1]);
  });

  it.each([
    ["characters", scannerless, ["1", ".", ",", " ", "a", "b", "nil", "<", ">", "😀", ";"]],
    ["tokens", lexed, ["let a =", "1", "+", " + ", "200", '"', "x", "?"]],
  ])("agrees with nearley on random %s", (_, compiled, pieces) => {
    const parser = new Parser(fromNearley(compiled));
    const inputs = fc.array(fc.constantFrom(...pieces), { maxLength: 5 });
    checkProperty(
      fc.property(inputs, (input) => void compare(compiled, input.join(""), parser)),
      300,
    );
  });

  it("takes an array of anything where there is no lexer", () => {
    const compiled = compile(`
      @{% const print = { literal: "print" }; const whole = { test: (item) => Number.isInteger(item) }; %}
      main -> %print %whole ";;"
    `);
    expect(
      [
        ["print", 12, ";", ";"],
        ["print", "12", ";", ";"],
      ].map((input) => compare(compiled, input)),
    ).toEqual([1, 0]);
  });

  it("fails as a value where the lexer throws", () => {
    expect(new Parser(fromNearley(lexed)).parse("1 +\n ?").error).toMatchObject({ index: 2, line: 2, column: 2 });
    expect(new Parser(fromNearley(lexed)).parse("1 + # a\n # b\n  ?").error).toMatchObject({ line: 3, column: 3 });
  });

  it("fails as a value where a lexer throws as it is reset", () => {
    const lexer = { reset: () => assert.fail("Unexpected ? at line 2 column 3."), next() {} };
    const { error } = new Parser(fromNearley(lexed, { lexer })).parse("1 +\n2 ?");
    expect(error).toMatchObject({ received: "?", line: 2, column: 3 });
  });

  it("blames the next word where a lexer throws without saying where", () => {
    const tokens = [{ type: "number", text: "1", offset: 0 }];
    const lexer = { reset() {}, next: () => tokens.pop() ?? assert.fail("no more") };
    const { error } = new Parser(fromNearley(lexed, { lexer })).parse("1  ?! 2");
    expect(error).toMatchObject({ received: "?!", column: 4 });
  });

  it("takes another start, a module, a nearley.Grammar, and actions in place of postprocessors", () => {
    for (const given of [{ default: lexed }, nearley.Grammar.fromCompiled(lexed)]) {
      const parser = new Parser(fromNearley(given, { start: "sum" }));
      expect(parser.parse("1 + 2").evaluate({ number: ([token]) => `#${token.text}` })).toEqual([0, "#1", "#2"]);
    }
  });

  it("warns of reject, and throws where it is returned", () => {
    const grammar = fromNearley(compile('name -> [a-z] {% ([c], _, reject) => (c === "x" ? reject : c) %}'));
    const parser = new Parser(grammar);
    expect(grammar.diagnostics).toMatchObject([{ kind: "unsupported", symbol: "name" }]);
    expect(parser.parse("a").evaluate()).toBe("a");
    expect(() => parser.parse("x").evaluate()).toThrow(ActionError);
    expect(() => parser.parse("x").evaluate()).toThrow(/name failed at line 1, column 1.*returned reject/);
  });

  it("refuses what is no compiled grammar", () => {
    expect(() => fromNearley('main -> "a"')).toThrow(UsageError);
    expect(() => fromNearley(lexed, { lexer: {} })).toThrow(UsageError);
    for (const ParserRules of [
      [],
      [null],
      [{ name: "a", symbols: [undefined] }],
      [{ name: "a", symbols: [], postprocess: 1 }],
    ]) {
      expect(() => fromNearley({ ParserRules })).toThrow(GrammarError);
    }
  });
});
