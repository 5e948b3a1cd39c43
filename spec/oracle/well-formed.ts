import { type Grammar, isPredicate, nonterminalsOf, operandOf } from "./grammar.js";

/** Whether an item may cover nothing, supposing that every predicate holds. */
function emptinessIn({ rules }: Grammar): (item: string) => boolean {
  const empty = new Set<string>();
  const mayBeEmpty = (item: string) => isPredicate(item) || empty.has(item);
  for (let size = -1; size < empty.size; ) {
    size = empty.size;
    for (const { lhs, rhs } of rules) if (rhs.every(mayBeEmpty)) empty.add(lhs);
  }
  return mayBeEmpty;
}

/**
 * The nonterminals in layers, such that a predicate that may be tried where a symbol starts is about a symbol of an
 * earlier layer. It is undefined if a predicate depends on itself at one position.
 */
export function layersOf(grammar: Grammar): string[][] | undefined {
  const mayBeEmpty = emptinessIn(grammar);
  const names = nonterminalsOf(grammar);
  const depths = new Map(names.map((name) => [name, 0]));
  for (let changed = true; changed; ) {
    changed = false;
    for (const { lhs, rhs } of grammar.rules) {
      for (const item of rhs) {
        const least = (depths.get(operandOf(item)) ?? -1) + (isPredicate(item) ? 1 : 0);
        if (least >= names.length) return undefined;
        if (least > depths.get(lhs)) {
          depths.set(lhs, least);
          changed = true;
        }
        if (!mayBeEmpty(item)) break;
      }
    }
  }
  return names.map((_, depth) => names.filter((name) => depths.get(name) === depth));
}

/** The nonterminals that can stand below themselves over the same span. */
export function selfDeriving(grammar: Grammar): string[] {
  const mayBeEmpty = emptinessIn(grammar);
  const soleChildren = (name: string) =>
    grammar.rules
      .filter(({ lhs }) => lhs === name)
      .flatMap(({ rhs }) => rhs.filter((_, place) => rhs.every((other, at) => at === place || mayBeEmpty(other))));
  return nonterminalsOf(grammar).filter((name) => {
    const below = new Set(soleChildren(name));
    for (const symbol of below) for (const child of soleChildren(symbol)) below.add(child);
    return below.has(name);
  });
}

/** Why the grammar has no meaning, if so: a predicate depends on itself, or a symbol with `||` derives itself. */
export function faultOf(grammar: Grammar): "predicate" | "choice" | undefined {
  if (layersOf(grammar) === undefined) return "predicate";
  const ranked = grammar.rules.filter(({ rank = 0 }) => rank > 0);
  const cyclic = ranked.length > 0 ? selfDeriving(grammar) : [];
  return ranked.some(({ lhs }) => cyclic.includes(lhs)) ? "choice" : undefined;
}
