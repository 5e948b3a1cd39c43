import fc from "fast-check";
import { type Edge, type Grammar, isPredicate, isTerminal, nameOf, type Rule, terminalsOf } from "./grammar.js";
import { faultOf, selfDeriving } from "./well-formed.js";

export interface GrammarOptions {
  readonly weighted?: boolean;
  /** `true` for `&X`, `!X` and `~X`, or the signs to use, such as `"&!"`. */
  readonly predicates?: boolean | string;
  /** Whether rules may be joined by `||`. */
  readonly choices?: boolean;
  /** Keeps the grammars that `faultOf` refuses. */
  readonly illFormed?: boolean;
  /** Leaves out the grammars in which a symbol derives itself. */
  readonly acyclic?: boolean;
}

export interface InputOptions {
  readonly maxLength?: number;
  /** Whether some edges of a lattice name nonterminals. They do by default. */
  readonly nonterminalEdges?: boolean;
}

const NONTERMINALS = ["S", "A", "B", "C"];
const TERMINALS = ["a", "b", "c"];
const WEIGHTS = [1, 0.5, 0.25, 0.125, 0.3, 0.7, 2];
/** `X` is the rule's own symbol, `N` any nonterminal, `t` any terminal and `?` either. */
const SHAPES = ",,t,t,t,N,N,tX,Xt,tN,Nt,NN,XX,NXt,tXN,tXt,XtX,??,???,????".split(",");

/** Picks a number below a bound. */
type Pick = (bound: number) => number;

/** Turns a list of numbers into picks, so that a case shrinks with the list. Past its end, each pick is 0. */
function pickerOf(numbers: readonly number[]): Pick {
  let used = 0;
  return (bound) => (numbers[used++] ?? 0) % bound;
}

const oneOf = <T>(items: ArrayLike<T>, pick: Pick) => items[pick(items.length)];
const numbers = (length: number) => fc.noBias(fc.array(fc.nat(5039), { minLength: length, maxLength: length }));

function ruleOf(lhs: string, names: string[], words: string[], pick: Pick, options: GrammarOptions): Rule {
  const itemOf = (letter: string) => {
    if (letter === "X") return lhs;
    return letter === "N" || (letter === "?" && pick(2) === 1) ? oneOf(names, pick) : `'${oneOf(words, pick)}'`;
  };
  const rhs = [...oneOf(SHAPES, pick)].map(itemOf);
  const signs = options.predicates === true ? "&!!~" : options.predicates;
  if (signs && pick(3) === 2) rhs.splice(pick(rhs.length + 1), 0, oneOf(signs, pick) + itemOf("?"));
  return options.weighted ? { lhs, rhs, weight: oneOf(WEIGHTS, pick) } : { lhs, rhs };
}

function ranked(rules: Rule[], choice: number, pick: Pick): Rule[] {
  let rank = 0;
  const joined = rules.map((rule, index) => ({ ...rule, choice, rank: index > 0 && pick(3) > 0 ? ++rank : rank }));
  return rank > 0 ? joined : rules;
}

/**
 * Small grammars, rich in empty and unit rules, cycles and every kind of recursion. Every nonterminal has a rule, but
 * may be useless. No rule is given twice.
 */
export function grammars(options: GrammarOptions = {}): fc.Arbitrary<Grammar> {
  const alternatives = fc.array(numbers(14), { minLength: 1, maxLength: 4 });
  const definitions = fc.array(alternatives, { minLength: 1, maxLength: NONTERMINALS.length });
  return fc
    .tuple(fc.noBias(definitions), numbers(18))
    .map(([seeds, rest]) => {
      const pick = pickerOf(rest);
      const names = NONTERMINALS.slice(0, seeds.length);
      const words = TERMINALS.slice(0, oneOf([1, 2, 2, 3], pick));
      const rules = names.flatMap((lhs, index) => {
        const drawn = seeds[index].map((seed) => ruleOf(lhs, names, words, pickerOf(seed), options));
        const distinct = [...new Map(drawn.map((rule) => [rule.rhs.join(" "), rule])).values()];
        return options.choices && pick(3) > 0 ? ranked(distinct, index, pick) : distinct;
      });
      return { grammar: { start: names[0], rules }, mayBeDull: pick(10) === 0 };
    })
    .filter(({ grammar, mayBeDull }) => mayBeDull || !isDull(grammar))
    .map(({ grammar }) => grammar)
    .filter((grammar) => options.illFormed || faultOf(grammar) === undefined)
    .filter((grammar) => !options.acyclic || selfDeriving(grammar).length === 0);
}

/** Whether no rule of the start symbol is of use and calls a nonterminal. Chance alone gives too many of these. */
function isDull(grammar: Grammar): boolean {
  const exits = exitsOf(grammar);
  const useful = grammar.rules.filter((rule) => rule.lhs === grammar.start && isProductive(rule, exits));
  return !useful.some(({ rhs }) => rhs.some((item) => exits.has(item)));
}

/** For each productive nonterminal, the rule that first showed it to be so. Following these rules always ends. */
function exitsOf({ rules }: Grammar): Map<string, Rule> {
  const exits = new Map<string, Rule>();
  for (let size = -1; size < exits.size; ) {
    size = exits.size;
    for (const rule of rules) if (!exits.has(rule.lhs) && isProductive(rule, exits)) exits.set(rule.lhs, rule);
  }
  return exits;
}

function isProductive({ rhs }: Rule, exits: Map<string, Rule>): boolean {
  return rhs.every((item) => isTerminal(item) || isPredicate(item) || exits.has(item));
}

const wordsOf = (grammar: Grammar) => (terminalsOf(grammar).length > 0 ? terminalsOf(grammar) : TERMINALS.slice(0, 1));

/** A sentence, but for the predicates, which are ignored. Where the language is empty, some word. */
function derive(grammar: Grammar, pick: Pick, freeSteps: number): string[] {
  const exits = exitsOf(grammar);
  const usable = grammar.rules.filter((rule) => isProductive(rule, exits));
  let steps = 0;
  const expand = (item: string): string[] => {
    if (isTerminal(item)) return [nameOf(item)];
    if (isPredicate(item)) return item[0] === "~" && pick(2) === 1 ? [oneOf(wordsOf(grammar), pick)] : [];
    const own = usable.filter(({ lhs }) => lhs === item);
    return (steps++ < freeSteps ? oneOf(own, pick) : exits.get(item)).rhs.flatMap(expand);
  };
  return exits.has(grammar.start) ? expand(grammar.start) : [oneOf(wordsOf(grammar), pick)];
}

/** The longest of a few derived sentences that fits, with one word dropped, added or changed one time in five. */
function sentenceOf(grammar: Grammar, pick: Pick, { maxLength = 6 }: InputOptions): string[] {
  const mutates = pick(5) === 4;
  const tries = [12, 8, 6, 5, 4, 3].map((steps) => derive(grammar, pick, steps));
  const fitting = tries.filter(({ length }) => length <= maxLength).sort((a, b) => b.length - a.length);
  const words = fitting[0] ?? derive(grammar, pick, 0);
  if (mutates) {
    const added = pick(3) > 0 ? [oneOf(wordsOf(grammar), pick)] : [];
    words.splice(pick(words.length + 1), added.length === 0 ? 1 : pick(2), ...added);
  }
  return words.slice(0, maxLength);
}

/** A sentence's edges and a few more. No two have the same span and symbol, and no text is a literal of the grammar. */
function latticeOf(grammar: Grammar, pick: Pick, options: GrammarOptions & InputOptions): Edge[] {
  const words = sentenceOf(grammar, pick, { maxLength: 5, ...options });
  const names = options.nonterminalEdges === false ? [] : [...new Set(grammar.rules.map(({ lhs }) => lhs))];
  const edges = new Map<string, Edge>();
  const add = (from: number, to: number, symbol: string) => {
    const edge = { from, to, text: `${symbol}${from}${to}`, symbol };
    edges.set(edge.text, options.weighted ? { ...edge, weight: oneOf(WEIGHTS, pick) } : edge);
  };
  // A word may span two positions, so that some edges lead nowhere and some are never reached.
  let end = 0;
  for (const word of words) {
    const from = end;
    end += pick(5) === 4 ? 2 : 1;
    add(from, end, word);
  }
  for (let extra = end === 0 ? 0 : pick(6); extra > 0; extra--) {
    const from = pick(end);
    const symbols = names.length > 0 && pick(3) === 2 ? names : wordsOf(grammar);
    add(from, Math.min(end, from + oneOf([1, 1, 2, 3], pick)), oneOf(symbols, pick));
  }
  return [...edges.values()].sort((a, b) => a.from - b.from || a.to - b.to);
}

/** Word lists for a given grammar, most of which it accepts. */
export function sentences(grammar: Grammar, options: InputOptions = {}): fc.Arbitrary<string[]> {
  return numbers(50).map((seed) => sentenceOf(grammar, pickerOf(seed), options));
}

/** A grammar and a word list. */
export function sentenceCases(options: GrammarOptions & InputOptions = {}) {
  return fc
    .tuple(grammars(options), numbers(50))
    .map(([grammar, seed]) => ({ grammar, words: sentenceOf(grammar, pickerOf(seed), options) }));
}

/** A grammar and a lattice. */
export function latticeCases(options: GrammarOptions & InputOptions = {}) {
  return fc
    .tuple(grammars(options), numbers(90))
    .map(([grammar, seed]) => ({ grammar, edges: latticeOf(grammar, pickerOf(seed), options) }));
}
