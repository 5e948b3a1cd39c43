import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { findAmbiguousSentence, Lexicon, readGrammar, UsageError } from "../../src/index.js";
import { grammars } from "../oracle/arbitraries.js";
import { writeGrammar } from "../oracle/grammar.js";
import { Oracle, sentencesUpTo } from "../oracle/oracle.js";
import { checkProperty } from "../support/property.js";
import { describeShared, readShared } from "../support/shared.js";

const search = (source, options = {}) =>
  findAmbiguousSentence(readGrammar(source), { maxLength: 7, time: Infinity, ...options });

test.each([{ weighted: true }, { acyclic: true }, { acyclic: true, predicates: "&!", choices: true }])(
  "the sentence found is ambiguous and no shorter one is, with %o",
  (options) => {
    const property = fc.property(grammars(options), (grammar) => {
      const isAmbiguous = (words) => new Oracle(grammar, words).count() > 1;
      const shortest = sentencesUpTo(grammar, 4).find(isAmbiguous);
      const { found, ending, searchedLength } = search(writeGrammar(grammar), { maxLength: 4 });
      expect(found?.words.length).toBe(shortest?.length);
      if (ending === "exhausted") expect(sentencesUpTo(grammar, 5).filter(({ length }) => length === 5)).toEqual([]);
      else expect(searchedLength).toBe(found === undefined ? 4 : shortest.length - 1);
      if (found === undefined) return;
      expect(isAmbiguous(found.words)).toBe(true);
      // Rules that differ only in a predicate make trees that print alike.
      if (!options.predicates) expect(String(found.trees[0])).not.toBe(String(found.trees[1]));
      for (const tree of found.trees) expect(found.forest.has(tree)).toBe(true);
    });
    checkProperty(property, 200);
  },
);

test("precedence and || settle what they cover, and no more", () => {
  const rules = "E -> E '+' E | E '*' E | 'n'";
  expect(search(`%left '+'\n%left '*'\n${rules}`)).toMatchObject({ found: undefined, ending: "length" });
  expect(search(`%left '+'\n${rules}`).found.words).toHaveLength(5);
  expect(search("S -> A || B\nA -> 'x'\nB -> 'x'")).toMatchObject({ ending: "exhausted", searchedLength: Infinity });
  expect(search("S -> 'if' S | 'if' S 'else' S | 'x'").found.text).toBe("if if x else x");
});

test("words that behave alike are tried once, also behind names of their own", () => {
  const words = Array.from({ length: 200 }, (_, index) => `w${index}`);
  const source = `S -> N S | N\nN -> ${words.join(" | ")}\n${words.map((word) => `${word} -> '${word}'`).join("\n")}`;
  expect(search(source)).toMatchObject({ tried: 7, searchedLength: 7, isSampled: false });
  expect(search(`${source}\nN -> 'w150'`).found.text).toBe("w150");
  expect(search("S -> 'a' 'a' | 'b' 'b' | A 'b'\nA -> 'a' | 'b'").found.text).toBe("b b");
});

test("a cycle is shown by a tree that goes round it, whatever it weighs", () => {
  expect(search("S -> S [2] | 'a'").found.trees.map(String)).toEqual(["(S a)", "(S (S a))"]);
});

test("in text, it finds terminals that overlap, and admits to samples", () => {
  expect(search("%skip ' '\nS -> 'if' | Name\nName = /[a-z]+/").found.text).toBe("if");
  expect(search("S -> A | B\nA = /\\d+/\nB = /[5-9a-f]+/").found.text).toMatch(/^[5-9]+$/);
  expect(search("%text all\nS -> 'a' 'bc' | 'ab' 'c'").found.text).toBe("abc");
  expect(search(readFileSync("examples/json.cfg"), { maxLength: 5 })).toMatchObject({
    found: undefined,
    isSampled: true,
  });
});

test("a lexicon's words bring their own ambiguity", () => {
  const source = "%token Noun Verb\nS -> Noun Verb | Verb Noun";
  expect(search(source).ending).toBe("exhausted");
  const lexicon = new Lexicon({ Noun: ["dog", "saw"], Verb: ["ran", "saw"] });
  expect(search(source, { lexicon }).found.text).toBe("saw saw");
});

test("when time is up, it claims only the lengths that it finished", () => {
  const { ending, searchedLength, tried } = search("S -> 'a' S 'a' | 'b' S 'b' | 'c'", { maxLength: 999, time: 30 });
  expect(ending).toBe("time");
  expect(tried).toBeGreaterThanOrEqual(2 ** Math.ceil(searchedLength / 2) - 1);
  expect(() => search("S -> 'a'", { time: 0 })).toThrow(UsageError);
});

describeShared("data", "real grammars", () => {
  test.each(["atis/atis.cfg", "treebank/tags.pcfg"])("%s has a short ambiguous sentence", (file) => {
    const { found } = search(readShared(`data/${file}`));
    expect(found.words).toHaveLength(1);
    expect(found.forest.count() > 1).toBe(true);
  });
});
