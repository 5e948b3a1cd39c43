import type { Definition, RuleDefinition } from "../definition.js";
import { type Diagnostic, diagnostic } from "../diagnostic.js";
import { type Atom, isAtom } from "../expression.js";
import { shorten } from "../grammar-error.js";
import { GrammarSymbol } from "../grammar-symbol.js";
import { NONE, type PlainGrammar, type SymbolId } from "../plain-grammar.js";
import { Rule, writeRule } from "../rule.js";
import { findLabels } from "./labels.js";
import { type Repetition, RuleLowering } from "./rule-lowering.js";
import { SymbolTable } from "./symbol-table.js";

/** A definition as plain rules, with what diagnostics need to speak of it as it was written. */
export interface Lowered {
  readonly rules: readonly Rule[];
  /** By the ids of `base`, for the symbols that were written. */
  readonly symbols: readonly (GrammarSymbol | undefined)[];
  readonly table: SymbolTable;
  /** Before skipping and precedence have copied any symbol. */
  readonly base: PlainGrammar;
  readonly plain: PlainGrammar;
  readonly repetitions: readonly Repetition[];
  readonly warnings: readonly Diagnostic[];
}

interface DistinctRule {
  definition: RuleDefinition;
  readonly lhs: SymbolId;
  /** Known already where all its items are atoms. */
  readonly rhs: readonly SymbolId[] | undefined;
}

export function lower(definition: Definition, startName: string): Lowered {
  const table = new SymbolTable(definition);
  const warnings = [...definition.warnings];
  const distinct = distinctRules(definition, table, warnings);
  const lastChoice = definition.rules.reduce((last, { choice }) => Math.max(last, choice), NONE);
  const lowering = new RuleLowering(table, warnings, lastChoice + 1);
  const symbols: (GrammarSymbol | undefined)[] = new Array(table.symbols.length);
  const rules = distinct.map(({ definition: written, lhs, rhs }, index) => {
    symbols[lhs] ??= new GrammarSymbol(table.symbols[lhs]);
    const rule = new Rule(index, symbols[lhs], written, findLabels(written));
    lowering.lower(rule, lhs, rule.rhs, rhs);
    return rule;
  });
  const start = table.nonterminal(startName, definition.startPlace);
  table.symbols.forEach((symbol, id) => {
    if (symbol.kind !== "helper" && symbol.kind !== "guard") symbols[id] ??= new GrammarSymbol(symbol);
  });
  const base = { symbols: table.symbols, rules: lowering.rules, start, roots: table.nonterminals, scanning: undefined };
  return { rules, symbols, table, base, plain: base, repetitions: lowering.repetitions, warnings };
}

/** A rule that is given twice counts once, and keeps the larger weight. */
function distinctRules(definition: Definition, table: SymbolTable, warnings: Diagnostic[]): DistinctRule[] {
  const distinct = new Map<string, DistinctRule>();
  for (const rule of definition.liveRules()) {
    const { items, place, weight = 1 } = rule;
    const lhs = table.generation(rule.lhs, rule.generation, place);
    const rhs = items.every(isAtom) ? items.map((item: Atom) => table.atom(item, place)) : undefined;
    const isBare = rhs !== undefined && rule.name === undefined && rule.precedence === undefined;
    const key = isBare ? `${lhs}:${rhs.join()}` : `${lhs} ${writeRule(rule)}`;
    const first = distinct.get(key);
    if (first === undefined) {
      distinct.set(key, { definition: rule, lhs, rhs });
      continue;
    }
    if (weight > (first.definition.weight ?? 1)) first.definition = { ...first.definition, weight };
    const message = `The rule ${shorten(writeRule(rule))} is given twice, and counts once. Remove one.`;
    warnings.push(diagnostic("duplicate", message, rule.lhs, place));
  }
  return [...distinct.values()];
}
