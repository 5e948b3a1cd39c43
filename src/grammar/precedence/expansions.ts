import { isTerminal, NONE, type PlainGrammar, type RuleId, type SymbolId } from "../plain-grammar.js";
import { markReaching } from "./reaching.js";
import type { PrecedenceTable } from "./table.js";

/** A rule as Bison would see it: `E -> E ('+' | '-') E` has the expansions `E '+' E` and `E '-' E`. */
export interface Expansion {
  readonly id: number;
  readonly rule: RuleId;
  readonly lhs: SymbolId;
  readonly items: readonly SymbolId[];
  /** The items, with `~rule` before those that come from a rule that was written out in place of its symbol. */
  readonly outline: readonly number[];
  readonly level: number;
}

/** After this many steps on one rule, its remaining helpers stay as they are, like any nonterminal. */
const MAX_STEPS = 256;

/** An outline whose steps from `open` on are final. Expansion goes leftwards, as the end of a rule matters most. */
interface Draft {
  readonly outline: readonly number[];
  /** For each step, the symbol whose rule it came from. */
  readonly sources: readonly SymbolId[];
  readonly open: number;
}

class Expander {
  private readonly rulesOf: RuleId[][];
  /** 1 for a terminal with a level, and for a helper that holds one. */
  private readonly ranked: Uint8Array;

  constructor(
    private readonly grammar: PlainGrammar,
    private readonly table: PrecedenceTable,
  ) {
    const { symbols, rules } = grammar;
    this.rulesOf = symbols.map(() => []);
    const parts: SymbolId[][] = symbols.map(() => []);
    rules.forEach(({ lhs, rhs }, rule) => {
      this.rulesOf[lhs].push(rule);
      if (symbols[lhs].kind === "helper") for (const item of rhs) parts[lhs].push(item);
    });
    this.ranked = markReaching(parts, (id) => isTerminal(symbols[id]) && table.terminalLevel(id) !== NONE);
  }

  /** Each derivation of the rule belongs to exactly one of these. */
  outlinesOf(rule: RuleId): (readonly number[])[] {
    const { lhs, rhs } = this.grammar.rules[rule];
    if (this.grammar.symbols[lhs].kind === "helper") return [rhs];
    if (this.table.declaredLevel(rule) === NONE && !rhs.some((item) => this.ranked[item] === 1)) return [rhs];
    const drafts: Draft[] = [{ outline: rhs, sources: rhs.map(() => lhs), open: rhs.length }];
    const outlines: (readonly number[])[] = [];
    for (const { outline, sources, open } of drafts) {
      // A list is unrolled by one element: the call to itself stays.
      const place = outline.findLastIndex((step, at) => at < open && step !== sources[at] && this.isExpandable(step));
      if (place === NONE || drafts.length > MAX_STEPS) {
        outlines.push(outline);
        continue;
      }
      for (const inner of this.rulesOf[outline[place]]) {
        const steps = [~inner].concat(this.grammar.rules[inner].rhs);
        const from = steps.map(() => outline[place]);
        const draft = { outline: replaced(outline, place, steps), sources: replaced(sources, place, from) };
        drafts.push({ ...draft, open: place + steps.length });
      }
    }
    return outlines.sort(byWrittenOrder);
  }

  levelOf(rule: RuleId, items: readonly SymbolId[]): number {
    const { symbols, rules } = this.grammar;
    if (symbols[rules[rule].lhs].kind === "helper") return NONE;
    const declared = this.table.declaredLevel(rule);
    if (declared !== NONE) return declared;
    const last = items.findLast((item) => isTerminal(symbols[item]));
    return last === undefined ? NONE : this.table.terminalLevel(last);
  }

  /** The rules of a `||` must stay together to compete, and what `~X` passes is only text. */
  private isExpandable(step: number): boolean {
    const { symbols, rules } = this.grammar;
    if (step < 0 || symbols[step].kind !== "helper") return false;
    return this.rulesOf[step].every((rule) => rules[rule].choice === NONE && rules[rule].build !== "text");
  }
}

function replaced(steps: readonly number[], place: number, inserted: readonly number[]): number[] {
  return steps.slice(0, place).concat(inserted, steps.slice(place + 1));
}

function byWrittenOrder(one: readonly number[], other: readonly number[]): number {
  const place = one.findIndex((step, at) => step !== other[at]);
  return place === NONE ? 0 : other[place] - one[place];
}

/** The expansions of all rules, in the rules' order. A rule that precedence has no say in is its own only one. */
export function expandRules(grammar: PlainGrammar, table: PrecedenceTable): Expansion[] {
  const expander = new Expander(grammar, table);
  const expansions: Expansion[] = [];
  grammar.rules.forEach(({ lhs, rhs }, rule) => {
    for (const outline of expander.outlinesOf(rule)) {
      const items = outline === rhs ? rhs : outline.filter((step) => step >= 0);
      expansions.push({ id: expansions.length, rule, lhs, items, outline, level: expander.levelOf(rule, items) });
    }
  });
  return expansions;
}
