import type { SymbolId } from "../plain-grammar.js";

/** Marks the goals, and each symbol from which one can be reached. */
export function markReaching(
  successors: readonly (readonly SymbolId[])[],
  isGoal: (symbol: SymbolId) => boolean,
): Uint8Array {
  const predecessors: SymbolId[][] = successors.map(() => []);
  const marked = new Uint8Array(successors.length);
  const queue: SymbolId[] = [];
  successors.forEach((targets, symbol) => {
    for (const target of targets) predecessors[target].push(symbol);
    if (isGoal(symbol)) queue.push(symbol);
  });
  for (const symbol of queue) {
    if (marked[symbol] === 1) continue;
    marked[symbol] = 1;
    for (const predecessor of predecessors[symbol]) queue.push(predecessor);
  }
  return marked;
}
