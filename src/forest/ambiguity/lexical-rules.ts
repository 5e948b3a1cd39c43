import { append, remember } from "../../collections/maps.js";
import type { Legend, PlainRule, PlainTerminal, RuleFacts, RuleId } from "../../grammar/plain-grammar.js";

/** The literal of a rule such as `N -> 'saw'`. */
export interface Word {
  readonly text: string;
  readonly ignoreCase: boolean;
}

/** A rule of a saved forest has no right-hand side, so it states its word. */
export interface SavedRule extends RuleFacts {
  readonly word?: Word;
}

const indexes = new WeakMap<Legend, ReadonlyMap<string, readonly RuleId[]>>();

/** The rules whose only child is a literal that matches this text, in the order of the grammar. */
export function rulesForWord(legend: Legend, text: string): RuleId[] {
  const index = remember(indexes, legend, () => indexRules(legend));
  return (index.get(folded(text)) ?? []).filter((rule) => {
    const word = wordOf(legend, rule) as Word;
    return word.ignoreCase || word.text.normalize() === text.normalize();
  });
}

/** The literal that is a rule's only child, if one is. */
export function wordOf({ rules, symbols }: Legend, rule: RuleId): Word | undefined {
  const { word, rhs, build }: SavedRule & Partial<PlainRule> = rules[rule];
  if (build !== "node" || rhs?.length !== 1) return word;
  const { kind, matcher }: Partial<Pick<PlainTerminal, "matcher">> & { kind: string } = symbols[rhs[0]];
  if (kind !== "literal" || matcher?.type !== "literal") return undefined;
  return { text: matcher.text, ignoreCase: matcher.ignoreCase };
}

function indexRules(legend: Legend): Map<string, RuleId[]> {
  const index = new Map<string, RuleId[]>();
  for (const rule of legend.rules.keys()) {
    const word = wordOf(legend, rule);
    if (word !== undefined) append(index, folded(word.text), rule);
  }
  return index;
}

function folded(text: string): string {
  return text.normalize().toLowerCase();
}
