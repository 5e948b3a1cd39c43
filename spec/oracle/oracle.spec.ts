import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { checkProperty } from "../support/property.js";
import { latticeCases, sentenceCases } from "./arbitraries.js";
import { grammarOf, writeGrammar } from "./grammar.js";
import { nextTerminals, Oracle, sentencesUpTo } from "./oracle.js";
import { faultOf } from "./well-formed.js";

const parse = (lines, text, options?) => new Oracle(grammarOf(...lines), text.split(" ").filter(Boolean), options);

describe("the oracle", () => {
  it("counts the Catalan numbers", () => {
    const counts = [0, 1, 2, 3, 4, 5, 15].map((length) => parse(["S -> S S | 'a'"], "a ".repeat(length)).count());
    expect(counts).toEqual([0n, 1n, 1n, 2n, 5n, 14n, 2674440n]);
  });

  it("finds each way to be empty, and hidden left recursion", () => {
    expect(parse(["S -> A A", "A -> 'a' |"], "a").brackets()).toEqual(["(S (A a) (A))", "(S (A) (A a))"]);
    expect(parse(["S -> A S 'b' | 'c'", "A ->"], "c b").brackets()).toEqual(["(S (A) (S c) b)"]);
  });

  it("lists the trees of a cyclic forest that do not go round", () => {
    const oracle = parse(["S -> A | 'a'", "A -> S | 'a'"], "a");
    expect(oracle.count()).toBe(Number.POSITIVE_INFINITY);
    expect(oracle.brackets()).toEqual(["(S (A a))", "(S a)"]);
    expect(parse(["S -> S S |"], "").brackets()).toEqual(["(S)"]);
  });

  it("ignores a cycle that no parse uses", () => {
    expect(parse(["S -> A 'b' | 'a' | B", "A -> A | 'a'", "B -> B"], "a").count()).toBe(1n);
  });

  it("gives up past the cap", () => {
    expect(parse(["S -> S S | 'a'"], "a a a a").trees(4)).toBeUndefined();
    expect(parse(["S -> S S | 'a'"], "a a a a").trees(5)).toHaveLength(5);
  });

  it("starts from any symbol, and escapes brackets", () => {
    expect(parse(["S -> A A", "A -> '('"], "(", { start: "A" }).brackets()).toEqual(["(A \\()"]);
  });

  it("weighs a lattice whose edges may name nonterminals", () => {
    const edges = [
      { from: 0, to: 1, text: "new", symbol: "a", weight: 0.5 },
      { from: 1, to: 2, text: "b", symbol: "b" },
      { from: 0, to: 2, text: "new york", symbol: "A", weight: 3 },
    ];
    const trees = new Oracle(grammarOf("S -> A [2]", "A -> 'a' 'b' [0.25]"), edges).trees();
    expect(trees.map(({ brackets, weight }) => [brackets, weight])).toEqual([
      ["(S (A new\\ york))", 6],
      ["(S (A (a new) b))", 0.25],
    ]);
    expect(trees[1].children[0]).toMatchObject({ name: "A", from: 0, to: 2, rule: 1 });
  });

  it("expects only terminals that lead to a sentence", () => {
    const grammar = grammarOf("S -> 'a' S 'b' | 'c' Dead |", "Dead -> 'c' Dead");
    const next = [[], ["a"], ["a", "b"], ["b"]].map((prefix) => nextTerminals(grammar, prefix));
    expect(next).toEqual([["a"], ["a", "b"], [], []]);
    expect(nextTerminals(grammar, [], { supplied: ["Dead"] })).toEqual(["c"]);
  });

  it("recognises aⁿbⁿcⁿ by predicates", () => {
    const grammar = grammarOf("S -> &P A Y", "P -> X 'c'", "X -> 'a' X 'b' |", "Y -> 'b' Y 'c' |", "A -> 'a' A | !'a'");
    expect(sentencesUpTo(grammar, 6).map((words) => words.join(""))).toEqual(["abc", "aabbcc"]);
  });

  it("passes everything up to the first match, which must come", () => {
    const lines = ["S -> ~'b' B", "B -> 'b' B |"];
    expect(parse(lines, "a x b b").brackets()).toEqual(["(S a\\ x (B b (B b (B))))"]);
    expect(parse(lines, "b").brackets()).toEqual(["(S (B b (B)))"]);
    expect(parse(lines, "a").accepted).toBe(false);
  });

  it("keeps the lowest rank of a choice, node by node", () => {
    const lines = ["S -> A || B | 'a' 'a'", "A -> 'a'", "B -> 'a' | 'a' 'a'"];
    expect(parse(lines, "a").brackets()).toEqual(["(S (A a))"]);
    expect(parse(lines, "a a").brackets()).toEqual(["(S (B a a))", "(S a a)"]);
    expect(parse([...lines, "S -> 'a'"], "a").count()).toBe(2n);
  });

  it("tells ill-formed grammars", () => {
    expect(faultOf(grammarOf("S -> A !S 'a'", "A ->"))).toBe("predicate");
    expect(faultOf(grammarOf("S -> 'a' !S"))).toBeUndefined();
    expect(faultOf(grammarOf("S -> S A || 'a'", "A ->"))).toBe("choice");
    expect(faultOf(grammarOf("S -> S 'a' || A", "A -> A |"))).toBeUndefined();
  });

  it("writes a grammar in the notation", () => {
    const lines = ["S -> A [0.5] | !'a' || ~A", "A -> 'a'", "A ->"];
    expect(writeGrammar(grammarOf(...lines))).toBe(`%start S\n${lines.join("\n")}\n`);
  });

  it("lists as many trees as it counts", () => {
    const cases = fc.oneof(sentenceCases({ predicates: true, choices: true }), latticeCases());
    const property = fc.property(cases, ({ grammar, words, edges }) => {
      const oracle = new Oracle(grammar, words ?? edges);
      const trees = oracle.trees();
      fc.pre(trees !== undefined);
      expect(trees.length > 0).toBe(oracle.accepted);
      if (oracle.count() !== Number.POSITIVE_INFINITY) expect(BigInt(trees.length)).toBe(oracle.count());
    });
    checkProperty(property, 1000);
  });

  it("draws cases of every kind", () => {
    const samples = fc.sample(sentenceCases(), { seed: 1, numRuns: 500 });
    const counts = samples.map(({ grammar, words }) => new Oracle(grammar, words).count());
    const kindOf = (count) => (count === Number.POSITIVE_INFINITY ? "cyclic" : Math.min(Number(count), 2));
    for (const kind of [0, 1, 2, "cyclic"]) {
      expect(counts.filter((count) => kindOf(count) === kind).length).toBeGreaterThan(40);
    }
  });
});
