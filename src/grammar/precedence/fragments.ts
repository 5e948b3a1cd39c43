import { findComponents } from "../components.js";
import { isTerminal, NONE, type PlainGrammar, type RuleId, type SymbolId } from "../plain-grammar.js";
import type { PrecedenceTable } from "./table.js";

/** A nonterminal with more rules is no mere fragment. */
const MAX_RULES = 64;

/**
 * Finds the nonterminals that are fragments of the rule that calls them: which of their rules is used decides a
 * conflict of the caller, so they are written out in it as helpers are.
 */
export class Fragments {
  private readonly leftCycles: Int32Array;

  constructor(
    private readonly grammar: PlainGrammar,
    private readonly table: PrecedenceTable,
    private readonly rulesOf: readonly (readonly RuleId[])[],
  ) {
    const cornersOf = (own: readonly RuleId[]) => own.flatMap((rule) => grammar.rules[rule].rhs.slice(0, 1));
    this.leftCycles = findComponents(rulesOf.map(cornersOf)).component;
  }

  /** The places of a rule's fragments, from the right. */
  placesIn(rule: RuleId): number[] {
    const { lhs, rhs } = this.grammar.rules[rule];
    const last = rhs.length - 1;
    if (last < 1) return [];
    const places = this.isOptionalEnd(rhs[last]) ? [last] : [];
    const isLeftRecursive = this.leftCycles[lhs] === this.leftCycles[rhs[0]];
    return isLeftRecursive && this.isMixedOperator(rhs[1]) ? places.concat(1) : places;
  }

  /** As in `Else -> %prec 'then' | 'else' S`. */
  private isOptionalEnd(symbol: SymbolId): boolean {
    const isRankedEmpty = (rule: RuleId) =>
      this.grammar.rules[rule].rhs.length === 0 && this.table.declaredLevel(rule) !== NONE;
    return this.isSmall(symbol) && this.rulesOf[symbol].some(isRankedEmpty);
  }

  /** As in `Op -> '+' | '*'`. */
  private isMixedOperator(symbol: SymbolId): boolean {
    if (!this.isSmall(symbol)) return false;
    const { symbols, rules } = this.grammar;
    const firsts = this.rulesOf[symbol].map((rule) => rules[rule].rhs.at(0) ?? symbol);
    if (!firsts.every((first) => isTerminal(symbols[first]))) return false;
    return new Set(firsts.map((first) => this.table.terminalLevel(first))).size > 1;
  }

  private isSmall(symbol: SymbolId): boolean {
    const { symbols, rules } = this.grammar;
    const own = this.rulesOf[symbol];
    if (symbols[symbol].kind !== "nonterminal" || own.length > MAX_RULES) return false;
    return own.every((rule) => rules[rule].choice === NONE);
  }
}
