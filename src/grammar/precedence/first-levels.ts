import { findComponents } from "../components.js";
import { isTerminal, NONE, type PlainGrammar, type SymbolId } from "../plain-grammar.js";
import type { LevelRange, PrecedenceTable } from "./table.js";

/**
 * For each symbol, the levels of the tokens that it can begin with. A symbol has no range if one of them has no level,
 * or if it can begin with an empty rule, which Bison would reduce before it shifts anything.
 */
export function firstLevels({ symbols, rules }: PlainGrammar, table: PrecedenceTable): (LevelRange | undefined)[] {
  const corners: SymbolId[][] = symbols.map(() => []);
  const own = symbols.map((symbol, id) => (isTerminal(symbol) ? table.terminalLevel(id) : undefined));
  for (const { lhs, rhs } of rules) {
    const corner = rhs.find((item) => symbols[item].kind !== "guard");
    if (corner === undefined) own[lhs] = NONE;
    else corners[lhs].push(corner);
  }
  const { component } = findComponents(corners);
  const ranges = symbols.map(() => ({ lowest: table.levels.length, highest: NONE }));
  for (const symbol of symbols.map((_, id) => id).sort((a, b) => component[a] - component[b])) {
    const range = ranges[component[symbol]];
    const widen = (lowest: number, highest: number) => {
      range.lowest = Math.min(range.lowest, lowest);
      range.highest = Math.max(range.highest, highest);
    };
    const level = own[symbol];
    if (level !== undefined) widen(level, level);
    for (const corner of corners[symbol]) widen(ranges[component[corner]].lowest, ranges[component[corner]].highest);
  }
  return symbols.map((_, symbol) => {
    const range = ranges[component[symbol]];
    return range.lowest === NONE || range.highest === NONE ? undefined : range;
  });
}
