import { didYouMean } from "../../text/nearest.js";
import type { Definition } from "../definition.js";
import { type Atom, allParts, type Expression, isAtom } from "../expression.js";
import { GrammarError, shorten } from "../grammar-error.js";
import { checkLimit } from "../grammar-limits.js";
import { writeExpression } from "../notation/write-expression.js";
import { NONE, type PlainGrammar } from "../plain-grammar.js";
import { applyPrecedence } from "../precedence/apply-precedence.js";
import type { Rule } from "../rule.js";
import type { Copied } from "./skip-copies.js";
import type { SymbolTable } from "./symbol-table.js";

/** The precedence declarations of a grammar, checked and ready to look up. */
export class Operators {
  /** By the operator's notation. */
  private readonly levels = new Map<string, number>();

  /** As in Bison, a name that has a level, is used in a rule and has no rules is thereby declared a terminal. */
  constructor(
    private readonly definition: Definition,
    private readonly table: SymbolTable,
  ) {
    if (definition.levels.length === 0) return;
    const parts = allParts(definition.liveRules().flatMap(({ items }) => items));
    const used = new Set(parts.flatMap((part) => (part.type === "symbol" ? [part.name] : [])));
    const tags = new Set(definition.rules.map(({ precedence }) => precedence && writeExpression(precedence)));
    for (const [level, { operators, place }] of definition.levels.entries()) {
      for (const operator of operators) {
        const notation = writeExpression(operator);
        if ((this.levels.get(notation) ?? level) !== level) {
          throw new GrammarError(`${shorten(notation)} is given a precedence twice. Remove one, or use %prec.`, place);
        }
        this.levels.set(notation, level);
        if (operator.type !== "symbol" || table.terminals.has(operator.name)) continue;
        if (!definition.generations.has(operator.name)) {
          if (used.has(operator.name)) table.declare(operator.name, { type: "token" }, place);
        } else if (!tags.has(notation)) {
          const advice = "List its operators here, and write them in the rule, as in E -> E ('+' | '-') E.";
          throw new GrammarError(
            `${shorten(notation)} has rules, but only terminals have a precedence. ${advice}`,
            place,
          );
        }
      }
    }
  }

  /** The level that a rule's `%prec` names, or `NONE` if it has no `%prec`. */
  private declaredLevel(rule: Rule): number {
    const { precedence } = rule.definition;
    if (precedence === undefined) return NONE;
    const notation = writeExpression(precedence);
    const level = this.levels.get(notation);
    if (level !== undefined) return level;
    const advice =
      didYouMean(notation, this.levels.keys()) || " List it after %left, %right, %nonassoc or %precedence.";
    throw new GrammarError(`%prec names ${shorten(notation)}, which has no precedence.${advice}`, rule);
  }

  /** Compiles the declarations, if there are any, into the rules. */
  apply({ plain, originalOf }: Copied, rules: readonly Rule[]): PlainGrammar {
    const { levels } = this.definition;
    const declared = rules.map((rule) => this.declaredLevel(rule));
    if (levels.length === 0) return plain;
    const terminalLevels = new Map(
      levels.flatMap(({ operators }, level) => operators.map((operator) => [this.table.find(operator), level])),
    );
    return applyPrecedence(plain, {
      levels: levels.map(({ associativity }) => associativity),
      terminalLevel: (symbol) => terminalLevels.get(originalOf(symbol)) ?? NONE,
      declaredLevel: (rule) => {
        const { build, written } = plain.rules[rule];
        return build === "node" && written !== undefined ? declared[written.index] : NONE;
      },
    });
  }

  /**
   * A rule's items, once for each way to pick from its groups of operators. `E ('+' | '*') E` becomes two plain rules,
   * because each has a precedence of its own.
   */
  spread(rule: Rule): (readonly Expression[])[] {
    if (this.levels.size === 0) return [rule.rhs];
    let rows: Expression[][] = [[]];
    for (const item of rule.rhs) {
      const picks = this.picks(item) ?? [item];
      checkLimit("grammarSize", rows.length * picks.length * rule.rhs.length, rule);
      if (picks.length > 1) rows = rows.flatMap((row) => picks.map((pick) => [...row, pick]));
      else for (const row of rows) row.push(picks[0]);
    }
    return rows;
  }

  private picks(item: Expression): Expression[] | undefined {
    if (item.type === "label" || item.type === "hidden") {
      return this.picks(item.item)?.map((pick) => ({ ...item, item: pick }));
    }
    if (item.type !== "choice" || item.ordered || !item.items.every(isAtom)) return undefined;
    const branches = new Map(item.items.map((atom: Atom) => [writeExpression(atom), atom]));
    return [...branches.keys()].some((notation) => this.levels.has(notation)) ? [...branches.values()] : undefined;
  }
}
