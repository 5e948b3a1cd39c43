import type { Definition, RuleDefinition } from "../definition.js";
import { type Diagnostic, diagnostic } from "../diagnostic.js";
import { type Atom, isAtom } from "../expression.js";
import { shorten } from "../grammar-error.js";
import { GrammarSymbol } from "../grammar-symbol.js";
import { isTerminal, NONE, type PlainGrammar, type SymbolId } from "../plain-grammar.js";
import { Rule, writeRule } from "../rule.js";
import { findLabels } from "./labels.js";
import { Operators } from "./operators.js";
import { type Repetition, RuleLowering } from "./rule-lowering.js";
import { lowerScanning } from "./scanning.js";
import { copyForSkipping } from "./skip-copies.js";
import { SymbolTable } from "./symbol-table.js";
import { checkWellFormed } from "./well-formed.js";

/** A definition as plain rules, with what diagnostics need to speak of it as it was written. */
export interface Lowered {
  readonly rules: readonly Rule[];
  /** By the ids of `base`, for the symbols that were written. */
  readonly symbols: ReadonlyMap<SymbolId, GrammarSymbol>;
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

/** Compiles a definition to plain rules: first its expressions, then per-rule skipping, and last precedence. */
export function lower(definition: Definition, startName: string): Lowered {
  const table = new SymbolTable(definition);
  const operators = new Operators(definition, table);
  const warnings = [...definition.warnings];
  const distinct = distinctRules(definition, table, warnings);
  const lastChoice = definition.rules.reduce((last, { choice }) => Math.max(last, choice), NONE);
  const lowering = new RuleLowering(table, warnings, lastChoice + 1);
  const symbols = new Map<SymbolId, GrammarSymbol>();
  const rules = distinct.map(({ definition: written, lhs, rhs }, index) => {
    if (!symbols.has(lhs)) symbols.set(lhs, new GrammarSymbol(table.symbols[lhs]));
    const rule = new Rule(index, symbols.get(lhs) as GrammarSymbol, written, findLabels(written));
    if (rhs !== undefined) lowering.lowerPlain(rule, lhs, rhs);
    else for (const items of operators.spread(rule)) lowering.lower(rule, lhs, items);
    return rule;
  });
  const start = table.nonterminal(startName, definition.startPlace);
  table.symbols.forEach((symbol, id) => {
    if (isTerminal(symbol) || (symbol.kind === "nonterminal" && !symbols.has(id))) {
      symbols.set(id, new GrammarSymbol(symbol));
    }
  });
  const text = lowerScanning(definition, table);
  const roots = table.nonterminals;
  const base = { symbols: table.symbols, rules: lowering.rules, start, roots, scanning: text?.scanning };
  checkWellFormed(base, rules);
  const plain = operators.apply(copyForSkipping(base, text, lowering.verbatim), rules);
  return { rules, symbols, table, base, plain, repetitions: lowering.repetitions, warnings };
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
