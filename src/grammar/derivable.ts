import type { SymbolId } from "./plain-grammar.js";

interface Production {
  readonly lhs: SymbolId;
  readonly rhs: readonly SymbolId[];
}

/**
 * Marks, in place and in linear time, each symbol that derives a string of marked symbols. With nothing marked that
 * gives the nullable symbols, and with the terminals marked the productive ones.
 */
export function markDerivable(rules: readonly Production[], marked: Uint8Array): Uint8Array {
  const missing = new Int32Array(rules.length);
  const waiting: (number[] | undefined)[] = new Array(marked.length);
  const ready: number[] = [];
  rules.forEach(({ rhs }, rule) => {
    for (const symbol of rhs) {
      if (marked[symbol] === 1) continue;
      missing[rule]++;
      waiting[symbol] ??= [];
      waiting[symbol].push(rule);
    }
    if (missing[rule] === 0) ready.push(rule);
  });
  for (const rule of ready) {
    const { lhs } = rules[rule];
    if (marked[lhs] === 1) continue;
    marked[lhs] = 1;
    for (const user of waiting[lhs] ?? []) if (--missing[user] === 0) ready.push(user);
  }
  return marked;
}
