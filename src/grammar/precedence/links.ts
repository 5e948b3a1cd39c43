import type { SymbolId } from "../plain-grammar.js";

const NOTHING: readonly never[] = [];

/** For each symbol, a list. Most symbols of a large grammar have none, and cost nothing. */
export class Links<Target = number> {
  readonly lists: (Target[] | undefined)[];

  constructor(symbolCount: number) {
    this.lists = new Array(symbolCount).fill(undefined);
  }

  add(symbol: SymbolId, target: Target): void {
    const list = this.lists[symbol];
    if (list === undefined) this.lists[symbol] = [target];
    else list.push(target);
  }

  from(symbol: SymbolId): readonly Target[] {
    return this.lists[symbol] ?? NOTHING;
  }
}

/** The given symbols, and all that links lead to from them. */
export function reachedFrom(symbols: Iterable<SymbolId>, links: Links): Set<SymbolId> {
  const reached = new Set(symbols);
  for (const symbol of reached) for (const target of links.from(symbol)) reached.add(target);
  return reached;
}
