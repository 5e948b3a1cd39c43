import fc from "fast-check";
import { expect } from "vitest";
import { readGrammar } from "../../src/formats/read-grammar.js";
import { Parser } from "../../src/parser/parser.js";
import { latticeCases, sentenceCases } from "../oracle/arbitraries.js";
import { tokensOf, writeGrammar } from "../oracle/grammar.js";
import { Oracle } from "../oracle/oracle.js";
import { partsOf } from "../oracle/trees.js";
import { checkProperty } from "../support/property.js";

export const TELESCOPE = `
  S -> NP VP
  NP -> 'John' | 'Mary' | Det N | NP PP
  VP -> V NP | VP PP
  PP -> 'with' NP
  Det -> 'a'
  N -> 'telescope' | 'saw'
  V -> 'saw'`;
export const CATALAN = "S -> S S | 'a'";

export const forestOf = (grammar, input, options = {}) =>
  new Parser(readGrammar(grammar), options).parse(input).forest();
export const telescope = () => forestOf(TELESCOPE, "John saw Mary with a telescope");
export const letters = (length) => new Array(length).fill("a");
export const bracketsOf = (forest) => Array.from(forest.trees(), String);
export const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
export const weightOf = (trees) => sum(trees.map(({ weight }) => weight));
export const isAt = (place) => (part) => part.name === place.name && part.from === place.from && part.to === place.to;
export const havingPart = (trees, place) => trees.filter((tree) => partsOf(tree).some(isAt(place)));

export function expectClose(actual, expected, tolerance = 1e-9) {
  if (Number.isFinite(expected)) expect(Math.abs(actual - expected)).toBeLessThanOrEqual(tolerance);
  else expect(actual).toBe(expected);
}

export function take(iterable, count) {
  const taken = [];
  for (const item of iterable) if (taken.push(item) === count) break;
  return taken;
}

function withZeros({ start, rules }) {
  return { start, rules: rules.map((rule) => (rule.weight < 0.3 ? { ...rule, weight: 0 } : rule)) };
}

/** Checks the forests of random sentences and lattices, under weighted grammars, against the oracle's listed trees. */
export function checkForests(options, cases, check) {
  const settings = { weighted: true, maxLength: 5, ...options };
  const inputs = fc.oneof(sentenceCases(settings), latticeCases(settings));
  const property = fc.property(inputs, fc.nat(), ({ grammar: drawn, words, edges }, pick) => {
    const grammar = options.zeros ? withZeros(drawn) : drawn;
    const oracle = new Oracle(grammar, words ?? edges);
    const trees = oracle.accepted ? oracle.trees(150) : undefined;
    fc.pre(trees !== undefined);
    const forest = forestOf(writeGrammar(grammar), words ?? tokensOf(edges));
    check({ forest, trees, oracle, grammar, isCyclic: oracle.count() === Infinity, pick });
  });
  checkProperty(property, cases);
}

/** The oracle's trees in the order of the tie-break: the rule written first, then the longest first child. */
function byTieBreak(one, other) {
  const byRule = (one.rule ?? -1) - (other.rule ?? -1);
  const pairs = one.children.map((child, place) => [child, other.children[place]]);
  if (byRule !== 0) return byRule;
  const orders = [...pairs.map(([mine, theirs]) => theirs.to - mine.to), ...pairs.map((pair) => byTieBreak(...pair))];
  return orders.find((order) => order !== 0) ?? 0;
}

export function firstHeaviest(trees) {
  const heaviest = Math.max(...trees.map(({ weight }) => weight));
  return trees.filter(({ weight }) => weight >= heaviest * (1 - 1e-12)).sort(byTieBreak)[0];
}
