import { findComponents } from "../components.js";
import { markDerivable } from "../derivable.js";
import type { PlainGrammar, PlainSymbol, SymbolId } from "../plain-grammar.js";

/** The symbols that can be empty, if every predicate holds. */
export function findNullable({ symbols, rules }: PlainGrammar): Uint8Array {
  return markDerivable(
    rules,
    Uint8Array.from(symbols, ({ kind }) => Number(kind === "guard")),
  );
}

/** The symbols that can derive just themselves. */
export function findCyclic({ symbols, rules }: PlainGrammar, nullable: Uint8Array): Uint8Array {
  const successors = symbols.map((): SymbolId[] => []);
  for (const { lhs, rhs } of rules) {
    const solid = rhs.filter((symbol) => nullable[symbol] === 0);
    if (solid.length <= 1) for (const symbol of solid.length === 1 ? solid : rhs) successors[lhs].push(symbol);
  }
  return findComponents(successors).cyclic;
}

/** The symbols that can be needed again before any input is taken. */
export function findLeftRecursive({ symbols, rules }: PlainGrammar, nullable: Uint8Array): Uint8Array {
  const successors = symbols.map(nestedRuns);
  for (const { lhs, rhs } of rules) {
    for (const symbol of rhs) {
      successors[lhs].push(symbol);
      if (nullable[symbol] === 0) break;
    }
  }
  return findComponents(successors).cyclic;
}

/** The symbols that a parse from the start symbol can come to, or skip. */
export function findReachable({ symbols, rules, start, scanning }: PlainGrammar): Set<SymbolId> {
  const successors = symbols.map(nestedRuns);
  for (const { lhs, rhs } of rules) for (const symbol of rhs) successors[lhs].push(symbol);
  const reached = new Set([start, ...(scanning?.skips.flat() ?? [])]);
  for (const symbol of reached) for (const next of successors[symbol]) reached.add(next);
  return reached;
}

/** What a guard or a lexeme calls. */
function nestedRuns(symbol: PlainSymbol): SymbolId[] {
  if (symbol.kind === "guard") return [symbol.symbol];
  return "matcher" in symbol && symbol.matcher.type === "lexeme" ? [symbol.matcher.symbol] : [];
}
