import type { Legend, RuleFacts, RuleId } from "../grammar/plain-grammar.js";

const indexes = new WeakMap<Legend, ReadonlyMap<string, readonly RuleId[]>>();

/** For a rule such as `N -> 'saw'`, all the rules whose only child is that literal, itself included. */
export function rulesForSameWord(legend: Legend, rule: RuleId): readonly RuleId[] {
  const word = wordOf(legend.rules[rule]);
  if (word === undefined) return [];
  const index = indexes.get(legend) ?? indexRules(legend);
  indexes.set(legend, index);
  return index.get(word) ?? [];
}

function indexRules(legend: Legend): Map<string, RuleId[]> {
  const index = new Map<string, RuleId[]>();
  legend.rules.forEach((facts, rule) => {
    const word = wordOf(facts);
    if (word === undefined) return;
    const rules = index.get(word) ?? [];
    index.set(word, rules);
    rules.push(rule);
  });
  return index;
}

/** A forest knows a rule that it does not use only by its notation. */
function wordOf({ arity, build, written }: RuleFacts): string | undefined {
  return arity === 1 && build === "node"
    ? / -> ('[^']*'|"[^"]*"|`.*`)i?(?: => .*)?$/.exec(String(written))?.[1]
    : undefined;
}
