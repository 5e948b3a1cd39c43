import { findComponents } from "../components.js";
import { isNonterminal, NONE, type PlainGrammar, type SymbolId } from "../plain-grammar.js";
import type { Expansion } from "./expansions.js";
import { Links, reachedFrom } from "./links.js";
import { remember } from "./remember.js";
import type { Tails } from "./tails.js";

/** A node's left spine is the node, its first child, that child's first child, and so on. Likewise on the right. */
export type Side = typeof LEFT | typeof RIGHT;
export const LEFT = 0;
export const RIGHT = 1;

/** The first or the last item, or `NONE` if there are none. */
export const endOf = ({ items }: Expansion, end: Side): SymbolId => items.at(end === LEFT ? 0 : -1) ?? NONE;

/** Which symbols precedence has to do with, so that the rest of a grammar is neither walked nor copied. */
export class Spines {
  /** The symbols whose own rules may restrict a child. Any other is affected only where one of these calls it. */
  readonly active = new Set<SymbolId>();
  /** The symbols that can begin with themselves and a tail. */
  private readonly operands = new Set<SymbolId>();
  /** For a symbol, the unit parents in whose place a rule of another symbol could take or give up a tail. */
  private readonly parents = new Map<SymbolId, Set<SymbolId>>();
  private readonly components: readonly Int32Array[];
  private readonly leading: readonly Set<SymbolId>[];

  constructor({ symbols }: PlainGrammar, expansions: readonly Expansion[], tails: Tails) {
    const above = ([LEFT, RIGHT] as const).map((side) => {
      const links = new Links(symbols.length);
      for (const expansion of expansions) {
        const child = endOf(expansion, side);
        if (child !== NONE && isNonterminal(symbols[child])) links.add(child, expansion.lhs);
      }
      return links;
    });
    this.components = above.map(({ lists }) => findComponents(lists).component);
    const opening = expansions.filter(({ id, lhs, items }) => tails.of[id][1] && this.shareCycle(LEFT, lhs, items[0]));
    for (const { items } of opening) this.operands.add(items[0]);
    const contested = expansions.filter((expansion) => tails.isContested(expansion));
    const closing = expansions.filter((one) => one.level !== NONE && this.operands.has(endOf(one, RIGHT)));
    this.leading = [opening, closing.concat(contested)].map((barrable, side) => {
      const owners = barrable.map(({ lhs }) => lhs);
      return reachedFrom(owners, above[side]);
    });
    for (const expansion of contested) this.findParents(expansion, tails);
    for (const operand of this.operands) this.active.add(operand);
    for (const { lhs } of opening.concat(contested)) this.active.add(lhs);
    for (const one of closing) if (tails.fits(endOf(one, RIGHT), one.lhs)) this.active.add(one.lhs);
    for (const expansion of expansions) if (tails.pairsOf(expansion).length > 0) this.active.add(expansion.lhs);
  }

  isOperand(symbol: SymbolId): boolean {
    return this.operands.has(symbol);
  }

  /** Whether a rule that precedence may bar can stand on that spine of the symbol. */
  leadsToConflict(side: Side, symbol: SymbolId): boolean {
    return this.leading[side].has(symbol);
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
      for (const parent of tails.commonParents(lhs, other)) {
        remember(this.parents, lhs, () => new Set()).add(parent);
        this.active.add(parent);
      }
    }
  }
}
