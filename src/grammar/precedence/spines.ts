import { findComponents } from "../components.js";
import { isNonterminal, NONE, type PlainGrammar, type SymbolId } from "../plain-grammar.js";
import type { Expansion } from "./expansions.js";
import { markReaching } from "./reaching.js";
import { remember } from "./remember.js";
import type { Tails } from "./tails.js";

/** A node's left spine is the node, its first child, that child's first child, and so on. Its right spine is the like. */
export type Side = typeof LEFT | typeof RIGHT;
export const LEFT = 0;
export const RIGHT = 1;

/** Which symbols precedence has to do with, so that the rest of a grammar is neither walked nor copied. */
export class Spines {
  /** The symbols that can begin with themselves and a tail. */
  private readonly operands = new Set<SymbolId>();
  /** For a symbol, the unit parents in whose place a rule of another symbol could take or give up a tail. */
  private readonly parents = new Map<SymbolId, Set<SymbolId>>();
  private readonly components: readonly Int32Array[];
  private readonly leading: readonly Uint8Array[];

  constructor({ symbols }: PlainGrammar, expansions: readonly Expansion[], tails: Tails) {
    const edges = [LEFT, RIGHT].map(() => symbols.map((): SymbolId[] => []));
    for (const { lhs, items } of expansions) {
      if (items.length === 0) continue;
      const [first, last] = [items[0], items[items.length - 1]];
      if (isNonterminal(symbols[first])) edges[LEFT][lhs].push(first);
      if (isNonterminal(symbols[last])) edges[RIGHT][lhs].push(last);
    }
    this.components = edges.map((successors) => findComponents(successors).component);
    const opening = expansions.filter(({ id, lhs, items }) => tails.of[id][1] && this.shareCycle(LEFT, lhs, items[0]));
    for (const { items } of opening) this.operands.add(items[0]);
    const closing = expansions.filter(
      (expansion) =>
        tails.pairsOf(expansion).some(({ tail }) => tail.contested) ||
        (expansion.level !== NONE && this.operands.has(expansion.items[expansion.items.length - 1])),
    );
    this.leading = [opening, closing].map((barrable, side) => {
      const goals = new Set(barrable.map(({ lhs }) => lhs));
      return markReaching(edges[side], (symbol) => goals.has(symbol));
    });
    for (const expansion of expansions) this.findParents(expansion, tails);
  }

  isOperand(symbol: SymbolId): boolean {
    return this.operands.has(symbol);
  }

  /** Whether a rule that precedence may bar can stand on that spine of the symbol. */
  leadsToConflict(side: Side, symbol: SymbolId): boolean {
    return this.leading[side][symbol] === 1;
  }

  /** Whether each of two symbols can stand on that spine of the other. */
  shareCycle(side: Side, one: SymbolId, other: SymbolId): boolean {
    return this.components[side][one] === this.components[side][other];
  }

  mindsParent(symbol: SymbolId, parent: SymbolId): boolean {
    return this.parents.get(symbol)?.has(parent) === true;
  }

  private findParents(expansion: Expansion, tails: Tails): void {
    const { id, lhs, items } = expansion;
    const contested = tails.pairsOf(expansion).filter(({ tail }) => tail.contested);
    const others = contested.map(({ short, long }) => (short === expansion ? long : short).lhs);
    if (tails.of[id][1]?.contested) others.push(items[0]);
    for (const other of others.filter((symbol) => !tails.fits(lhs, symbol))) {
      for (const parent of tails.commonParents(lhs, other)) remember(this.parents, lhs, () => new Set()).add(parent);
    }
  }
}
