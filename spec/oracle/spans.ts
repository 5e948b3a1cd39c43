import { type Edge, type Grammar, isTerminal, nameOf } from "./grammar.js";
import { layersOf } from "./well-formed.js";

/** Which symbols derive which spans: from the last position to the first, every rule is tried until nothing is new. */
export class Spans {
  readonly end: number;
  private readonly found: Map<string, Set<number>>[] = [];
  private readonly edgesFrom: Edge[][];

  constructor(grammar: Grammar, edges: readonly Edge[]) {
    const layers = layersOf(grammar);
    if (layers === undefined) throw new Error("A predicate of this grammar depends on itself.");
    const layeredRules = layers.map((layer) => grammar.rules.filter(({ lhs }) => layer.includes(lhs)));
    this.end = Math.max(0, ...edges.map(({ to }) => to));
    this.edgesFrom = Array.from({ length: this.end + 1 }, (_, at) => edges.filter(({ from }) => from === at));
    for (let from = this.end; from >= 0; from--) {
      this.found[from] = new Map();
      for (const rules of layeredRules) while (this.tryRules(rules, from));
    }
  }

  /** The positions at which an item that starts at `from` can end. */
  ends(item: string, from: number): Set<number> {
    if (item[0] === "&") return new Set(this.follows(item.slice(1), from) ? [from] : []);
    if (item[0] === "!") return new Set(this.follows(item.slice(1), from) ? [] : [from]);
    if (item[0] === "~") return new Set(this.pathsUpTo(item.slice(1), from).map((path) => path.at(-1)?.to ?? from));
    if (!this.found[from].has(item)) this.found[from].set(item, new Set(this.leaves(item, from).map(({ to }) => to)));
    return this.found[from].get(item);
  }

  /** The edges from a position that match a symbol. */
  leaves(symbol: string, from: number): Edge[] {
    return this.edgesFrom[from].filter((edge) => edge.symbol === (isTerminal(symbol) ? nameOf(symbol) : symbol));
  }

  /** The paths from a position to the first place on them at which a symbol follows. */
  pathsUpTo(symbol: string, from: number): Edge[][] {
    if (this.follows(symbol, from)) return [[]];
    return this.edgesFrom[from].flatMap((edge) => this.pathsUpTo(symbol, edge.to).map((path) => [edge, ...path]));
  }

  private follows(symbol: string, from: number): boolean {
    return this.ends(symbol, from).size > 0;
  }

  private tryRules(rules: Grammar["rules"], from: number): boolean {
    let changed = false;
    for (const { lhs, rhs } of rules) {
      let reached = [from];
      for (const item of rhs) {
        const next = new Set<number>();
        for (const position of reached) for (const to of this.ends(item, position)) next.add(to);
        reached = [...next];
      }
      const known = this.ends(lhs, from);
      changed ||= reached.some((to) => !known.has(to));
      for (const to of reached) known.add(to);
    }
    return changed;
  }
}
