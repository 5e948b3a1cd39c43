import { type Edge, edgesOf, type Grammar, hasPredicates, type Input, isPredicate, terminalsOf } from "./grammar.js";
import { Spans } from "./spans.js";
import { leafOf, nodeOf, passedLeaves, type Tree } from "./trees.js";

/** An item over a span. */
export interface Part {
  readonly item: string;
  readonly from: number;
  readonly to: number;
}

/** One way to derive a nonterminal over a span: a rule, and the span of each of its items. */
export interface Way {
  readonly rule: number;
  readonly parts: readonly Part[];
}

const keyOf = ({ item, from, to }: Part) => `${from} ${to} ${item}`;

class TooManyTrees extends Error {}

/** All that there is to know of one input under one grammar, found the slow and plain way. */
export class Oracle {
  readonly accepted: boolean;
  readonly root: Part;
  readonly spans: Spans;
  private readonly knownWays = new Map<string, Way[]>();

  constructor(
    readonly grammar: Grammar,
    input: Input,
    { start = grammar.start } = {},
  ) {
    this.spans = new Spans(grammar, edgesOf(input));
    this.root = { item: start, from: 0, to: this.spans.end };
    this.accepted = this.spans.ends(start, 0).has(this.spans.end);
  }

  /** The number of trees, or `Infinity`. */
  count(root = this.root): bigint | number {
    const counts = new Map<string, bigint>();
    let cyclic = false;
    const countOf = (part: Part): bigint => {
      const key = keyOf(part);
      // Every part of a way has a tree, so only a part that is still being counted stands at 0.
      if (counts.get(key) === 0n) cyclic = true;
      if (!counts.has(key)) {
        counts.set(key, 0n);
        const products = this.ways(part).map(({ parts }) => parts.reduce((total, child) => total * countOf(child), 1n));
        const total = products.reduce((sum, product) => sum + product, BigInt(this.leafRows(part).length));
        counts.set(key, total);
      }
      return counts.get(key);
    };
    const total = countOf(root);
    return cyclic ? Number.POSITIVE_INFINITY : total;
  }

  /** The trees in which no symbol stands below itself over the same span. Past `cap` it is undefined: skip the case. */
  trees(cap = 500, root = this.root): Tree[] | undefined {
    try {
      return this.rows(root, [], cap, new Map()).flat();
    } catch (error) {
      if (error instanceof TooManyTrees) return undefined;
      throw error;
    }
  }

  /** The bracket texts of `trees()`, sorted. */
  brackets(cap = 500): string[] | undefined {
    return this.trees(cap)
      ?.map((tree) => tree.brackets)
      .sort();
  }

  /** The ways in which rules derive a part, less those that `||` outranks. */
  ways(part: Part): Way[] {
    const { rules } = this.grammar;
    if (!this.knownWays.has(keyOf(part))) {
      const all = rules.flatMap(({ lhs, rhs }, rule) =>
        lhs === part.item ? this.splits(rhs, part.from, part.to).map((parts) => ({ rule, parts })) : [],
      );
      const isOutranked = ({ choice, rank }: Grammar["rules"][number]) =>
        choice !== undefined && all.some(({ rule }) => rules[rule].choice === choice && rules[rule].rank < rank);
      const kept = all.filter(({ rule }) => !isOutranked(rules[rule]));
      this.knownWays.set(keyOf(part), kept);
    }
    return this.knownWays.get(keyOf(part));
  }

  private splits(items: readonly string[], from: number, to: number): Part[][] {
    if (items.length === 0) return from === to ? [[]] : [];
    const [item, ...rest] = items;
    const middles = [...this.spans.ends(item, from)].filter((middle) => middle <= to);
    return middles.flatMap((middle) =>
      this.splits(rest, middle, to).map((tail) => [{ item, from, to: middle }, ...tail]),
    );
  }

  /** A row is what a part adds to its parent's children: one tree, or none. These are the rows that use no rule. */
  private leafRows({ item, from, to }: Part): Tree[][] {
    if (item[0] === "~") {
      const paths = this.spans.pathsUpTo(item.slice(1), from);
      return paths.filter((path) => (path.at(-1)?.to ?? from) === to).map(passedLeaves);
    }
    if (isPredicate(item)) return [[]];
    return this.spans.leaves(item, from).flatMap((edge) => (edge.to === to ? [[leafOf(edge)]] : []));
  }

  /** `above` holds the symbols of the part's ancestors that have its span. */
  private rows(part: Part, above: string[], cap: number, known: Map<string, Tree[][]>): Tree[][] {
    const { item: name, from, to } = part;
    if (above.includes(name)) return [];
    const key = `${keyOf(part)} ${above.toSorted()}`;
    if (known.has(key)) return known.get(key);
    const rows = this.leafRows(part);
    for (const { rule, parts } of this.ways(part)) {
      const aboveOf = (child: Part) => (child.from === from && child.to === to ? [...above, name] : []);
      const choices = parts.map((child) => this.rows(child, aboveOf(child), cap, known));
      if (choices.some((choice) => choice.length === 0)) continue;
      if (rows.length + choices.reduce((size, choice) => size * choice.length, 1) > cap) throw new TooManyTrees();
      const { weight = 1 } = this.grammar.rules[rule];
      const families = choices.reduce(
        (heads, tails) => heads.flatMap((head) => tails.map((t) => head.concat(t))),
        [[]],
      );
      for (const children of families) rows.push([nodeOf({ name, from, to, children, rule, weight })]);
    }
    known.set(key, rows);
    return rows;
  }
}

/**
 * The names of the terminals that can follow a prefix and lead to a sentence, sorted. `supplied` names the symbols
 * that later tokens may match: by default, all the terminals and no nonterminal.
 */
export function nextTerminals(
  grammar: Grammar,
  prefix: Input,
  { start = grammar.start, supplied = terminalsOf(grammar) } = {},
): string[] {
  if (hasPredicates(grammar)) throw new Error("With predicates, what can follow a prefix is undecidable.");
  const edges = edgesOf(prefix);
  const end = Math.max(0, ...edges.map(({ to }) => to));
  const edgeFrom = (from: number, symbol: string): Edge => ({ from, to: end + 1, text: symbol, symbol });
  // Edges that loop at the last position stand for every possible rest of the sentence.
  const anyRest = supplied.map((symbol) => edgeFrom(end + 1, symbol));
  const leadsOn = (name: string) =>
    new Oracle(grammar, [...edges, edgeFrom(end, name), ...anyRest], { start }).accepted;
  return terminalsOf(grammar).filter(leadsOn);
}

/** The sentences of at most `length` words, the shorter first and otherwise sorted. Every string is tried. */
export function sentencesUpTo(grammar: Grammar, length: number, { start = grammar.start } = {}): string[][] {
  const terminals = terminalsOf(grammar);
  const strings: string[][] = [[]];
  for (const words of strings) if (words.length < length) strings.push(...terminals.map((word) => [...words, word]));
  return strings.filter((words) => new Oracle(grammar, words, { start }).accepted);
}
