import { readFileSync } from "node:fs";
import { Parser, readGrammar } from "earleywood";
import { describe, expect, it } from "vitest";
import { countOf, parserOf, treesOf } from "../support/parsers.js";

const read = (name) => readFileSync(new URL(`version-1/${name}`, import.meta.url));
const written = readGrammar(read("notation.cfg"), { file: "notation.cfg", resolve: read });

const BRACKETING = {
  binary: (_, { labels: { left, op, right } }) => `(${left} ${op} ${right})`,
  negate: ([, operand]) => `(-${operand})`,
  print: ([, value]) => value,
};

describe.each([
  ["as it is written", written],
  ["as it is printed", readGrammar(String(written))],
])("the grammar of version 1, %s", (_, grammar) => {
  const parser = new Parser(grammar);
  const firstValue = (text, actions) => parser.parse(text).evaluate({ ...actions, Program: ([[first]]) => first });

  it("has its start symbol, and no warning", () => {
    expect([grammar.start.name, grammar.diagnostics]).toEqual(["Program", []]);
  });

  it.each([
    ["1 - 2 - 3", "((1 - 2) - 3)"],
    ["1 ^ 2 ^ 3", "(1 ^ (2 ^ 3))"],
    ["- 1 ^ 2 * 3 < 4", "(((-(1 ^ 2)) * 3) < 4)"],
    ["1 + 2 % 3 * (4 + 5)", "(1 + ((2 % 3) * (4 + 5)))"],
    ["1_000 (* a (* nested *) comment *) + 0XFF", "(1_000 + 0XFF)"],
  ])("reads %s as %s", (text, bracketed) => {
    expect(countOf(parser.parse(`print ${text}`))).toBe(1n);
    expect(firstValue(`print ${text}`, BRACKETING)).toBe(bracketed);
  });

  it("gives actions their values and labels", () => {
    const define = (values, { labels }) => [values, { ...labels }];
    expect(firstValue("LET a, é = 1 as m", { define })).toEqual([
      ["LET", ["a", "é"], "1", ["as", "m"]],
      { names: ["a", "é"], value: "1", unit: "m" },
    ]);
    expect(firstValue("let a = 1", { define })[1].unit).toBe(null);
    expect(firstValue("note 1 +  (;print 2", { note: ([, text]) => text })).toBe("1 +  (");
  });

  it.each([
    ["print nil", "print (E (Atom (Nil nil)))"],
    ["print nile", "print (E (Atom (Name nile)))"],
    ["print []", "print (E (Atom (List [ ])))"],
    ['print " { x }"', String.raw`print (E (Atom (String " \  (Hole { (E (Atom (Name x))) }) ")))`],
    ["row 1 2\n...\nend", String.raw`row (Row (Number 1) (Number 2) \n ...) end`],
    ["code ## a b !!", String.raw`code (two\ or\ three # #) a b ! ! (Gap)`],
    ["pick a", "pick (Pick (First a))"],
    ["pick b", "pick (Pick (Second b))"],
  ])("has one tree for %j", (text, children) => {
    expect(treesOf(parser.parse(text))).toEqual([`(Program (Statement (Statement ${children})))`]);
  });

  it("has its weights", () => {
    const weightsOf = (text) =>
      parser
        .parse(text)
        .forest()
        .best(3)
        .map(({ logWeight }) => Number(Math.exp(logWeight).toPrecision(9)));
    expect([weightsOf("weigh it's"), weightsOf("print 1; print 2"), weightsOf("")]).toEqual([[2, 1e-5], [0.25], [1]]);
  });

  it("takes a token for %token, and none for %never", () => {
    expect(["Supplied", "error"].map((category) => parser.accepts([{ text: "?", category }]))).toEqual([true, false]);
  });

  it.each([
    "print 1 < 2 < 3",
    "print end",
    "printx",
    "PRINT 1",
    "let = 1",
    "print 1;",
    "print 1 (* (* open *)",
    "row 1\n2\n... end",
    "code # a b !",
    "code #### a b !",
    "code ## a !",
    "code ## a b",
    "note without an end",
  ])("rejects %j", (text) => expect(parser.accepts(text)).toBe(false));
});

// A grammar has only one of these.
it.each([
  ["%text\nS -> 'if' /[a-z]/", "ifx", 0n],
  ["%text longest\nS -> 'if' /[a-z]/", "ifx", 1n],
  ["%text longest\nS -> ('a' | 'aa')+", "aaa", 1n],
  ["%text all\nS -> ('a' | 'aa')+", "aaa", 3n],
  ["%text\n%skip ' '\nS -> '(' ' ' ')'", "( )", 0n],
  ["%text yielding\n%skip ' '\nS -> '(' ' ' ')'", "( )", 1n],
])("%j keeps its number of trees for %j", (source, text, count) => {
  expect(countOf(parserOf(source).parse(text))).toBe(count);
});
