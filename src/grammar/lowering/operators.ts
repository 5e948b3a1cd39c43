import { didYouMean } from "../../text/nearest.js";
import type { Definition } from "../definition.js";
import type { Atom } from "../expression.js";
import { GrammarError, type Place, shorten } from "../grammar-error.js";
import { writeExpression } from "../notation/write-expression.js";
import { NONE, type PlainGrammar } from "../plain-grammar.js";
import { applyPrecedence } from "../precedence/apply-precedence.js";
import type { Rule } from "../rule.js";
import type { SymbolTable } from "./symbol-table.js";

/** Checks the precedence declarations, and compiles them into the rules if there are any. */
export function lowerPrecedence(
  base: PlainGrammar,
  definition: Definition,
  table: SymbolTable,
  rules: readonly Rule[],
): PlainGrammar {
  const levels = levelsByNotation(definition);
  const declared = rules.map((rule) => declaredLevel(rule, levels));
  if (levels.size === 0) return base;
  const terminalLevels = new Map(
    definition.levels.flatMap(({ operators }, level) => operators.map((operator) => [table.find(operator), level])),
  );
  return applyPrecedence(base, {
    levels: definition.levels.map(({ associativity }) => associativity),
    terminalLevel: (symbol) => terminalLevels.get(symbol) ?? NONE,
    declaredLevel: (rule) => {
      const { build, written } = base.rules[rule];
      return build === "node" && written !== undefined ? declared[written.index] : NONE;
    },
  });
}

function levelsByNotation(definition: Definition): Map<string, number> {
  const levels = new Map<string, number>();
  for (const [level, { operators, place }] of definition.levels.entries()) {
    for (const operator of operators) {
      const notation = writeExpression(operator);
      if ((levels.get(notation) ?? level) !== level) {
        throw new GrammarError(`${shorten(notation)} is given a precedence twice. Remove one, or use %prec.`, place);
      }
      refuseNonterminal(operator, definition, place);
      levels.set(notation, level);
    }
  }
  return levels;
}

/** A level may share its name with a nonterminal only as the name that a `%prec` refers to. */
function refuseNonterminal(operator: Atom, { generations, terminals, rules }: Definition, place?: Place): void {
  if (operator.type !== "symbol" || !generations.has(operator.name) || terminals.has(operator.name)) return;
  if (rules.some(({ precedence }) => precedence?.type === "symbol" && precedence.name === operator.name)) return;
  const advice = "List its operators here, and write them in the rule, as in E -> E ('+' | '-') E.";
  const name = shorten(writeExpression(operator));
  throw new GrammarError(`${name} has rules, but only terminals have a precedence. ${advice}`, place);
}

/** The level that a rule's `%prec` names, or `NONE` if it has no `%prec`. */
function declaredLevel(rule: Rule, levels: ReadonlyMap<string, number>): number {
  const { precedence } = rule.definition;
  if (precedence === undefined) return NONE;
  const notation = writeExpression(precedence);
  const level = levels.get(notation);
  if (level !== undefined) return level;
  const advice = didYouMean(notation, levels.keys()) || " List it after %left, %right, %nonassoc or %precedence.";
  throw new GrammarError(`%prec names ${shorten(notation)}, which has no precedence.${advice}`, rule);
}
