import { Parser, readGrammar } from "earleywood";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { writeNltk } from "../../src/formats/write-nltk.js";
import { sentenceCases } from "../oracle/arbitraries.js";
import { writeGrammar } from "../oracle/grammar.js";
import { Oracle } from "../oracle/oracle.js";
import { countOf } from "../support/parsers.js";
import { checkProperty } from "../support/property.js";

const NAME = String.raw`[\p{L}\p{N}_][\p{L}\p{N}_/^<>-]*`;
const PLAIN_LINE = new RegExp(`^(?:%start ${NAME}|${NAME} ->(?: (?:${NAME}|'[^']*'|"[^"]*"))*)$`, "u");

function convertedCounts(source, inputs) {
  const { text } = writeNltk(readGrammar(source));
  for (const line of text.trimEnd().split("\n")) expect(line).toMatch(PLAIN_LINE);
  const parser = new Parser(readGrammar(text));
  return inputs.map((input) => countOf(parser.parse(input)));
}

describe("writeNltk", () => {
  it("spells out repetition, precedence, tokens and unusual names", () => {
    const source = `
      %token N
      %never error
      %left '+'
      <'a list'> -> E ** ',' a_list? | error
      a_list -> "it's"
      E -> E '+' E | E '*' E | N`;
    expect(convertedCounts(source, ["", "N + N + N , N it's", "N * N * N", "error"])).toEqual([1n, 1n, 2n, 0n]);
  });

  it("keeps apart alternatives that differ only in their names", () => {
    expect(convertedCounts("S -> 'a' => one | 'a' => two", ["a"])).toEqual([2n]);
  });

  it("keeps the count of any plain grammar", () => {
    const property = fc.property(sentenceCases(), ({ grammar, words }) => {
      expect(convertedCounts(writeGrammar(grammar), [words])).toEqual([new Oracle(grammar, words).count()]);
    });
    checkProperty(property, 100);
  });

  it("says what had to give way", () => {
    const { text, warnings } = writeNltk(readGrammar("S -> `\\n` [0.5]"));
    expect(text).toBe("%start S\nS -> '\\n'\n");
    expect(warnings).toEqual([expect.stringContaining("spelled '\\n'"), expect.stringContaining("no weights")]);
  });

  it.each([
    ["S -> /a/", /matches text/],
    ["S -> A\nA -> !'b' 'a'", /Line 2.*predicate !'b'/],
    ["S -> 'a' || 'b'", /Line 1.*preference/],
    ["S -> 'a'i", /several words/],
    ["%token a\nS -> a 'a'", /both a token and a literal/],
  ])("refuses %j", (source, expected) => expect(() => writeNltk(readGrammar(source))).toThrow(expected));
});
