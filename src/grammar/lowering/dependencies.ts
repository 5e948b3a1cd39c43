import { type Components, findComponents } from "../../collections/components.js";
import { reachedFrom } from "../../collections/reach.js";
import { markDerivable } from "../derivable.js";
import type { PlainGrammar, PlainSymbol, SymbolId } from "../plain-grammar.js";

/** The symbols that can be empty, if every predicate holds. */
export function findNullable({ symbols, rules }: PlainGrammar): Uint8Array {
  return markDerivable(
    rules,
    Uint8Array.from(symbols, ({ kind }) => Number(kind === "guard")),
  );
}

/** For each symbol, the symbols in its rules. */
export function childSymbols({ symbols, rules }: PlainGrammar): SymbolId[][] {
  const children = symbols.map((): SymbolId[] => []);
  for (const { lhs, rhs } of rules) for (const symbol of rhs) children[lhs].push(symbol);
  return children;
}

/** The symbols of a right-hand side that can be all of it, because the others can be empty. */
export function loneSymbols(rhs: readonly SymbolId[], nullable: Uint8Array): readonly SymbolId[] {
  const solid = rhs.filter((symbol) => nullable[symbol] === 0);
  if (solid.length === 0) return rhs;
  return solid.length === 1 ? solid : [];
}

/** The components in which each symbol can derive just any other. */
export function findUnitComponents({ symbols, rules }: PlainGrammar, nullable: Uint8Array): Components {
  const successors = symbols.map((): SymbolId[] => []);
  for (const { lhs, rhs } of rules) for (const symbol of loneSymbols(rhs, nullable)) successors[lhs].push(symbol);
  return findComponents(successors);
}

/** The symbols that can derive just themselves. */
export function findCyclic(grammar: PlainGrammar, nullable: Uint8Array): Uint8Array {
  return findUnitComponents(grammar, nullable).cyclic;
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
  return reachedFrom([start, ...(scanning?.skips.flat() ?? [])], (symbol) => successors[symbol]);
}

/** What a guard or a lexeme calls. */
function nestedRuns(symbol: PlainSymbol): SymbolId[] {
  if (symbol.kind === "guard") return [symbol.symbol];
  return "matcher" in symbol && symbol.matcher.type === "lexeme" ? [symbol.matcher.symbol] : [];
}
