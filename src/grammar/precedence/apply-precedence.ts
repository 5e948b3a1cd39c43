import type { PlainGrammar } from "../plain-grammar.js";
import { findCalls } from "./calls.js";
import { writeCopies } from "./copies.js";
import { expandRules } from "./expansions.js";
import { Sites } from "./sites.js";
import type { PrecedenceTable } from "./table.js";

export type { PrecedenceTable };

/**
 * Compiles precedence into the rules, with Bison's meaning.
 *
 * Where Bison has the choice to shift or to reduce, the two trees differ in where a tail (`'*' E`, `'else' S`) hangs.
 * So each decision bars some rules from the right spine of the child before a tail, or from the left spine of a last
 * child. A tree is barred only if moving the tail gives another tree of the same sentence, which makes the same
 * moves up to that choice and there the one that Bison makes. Hence Bison's tree stays, and so does some tree of
 * every sentence, except that `%nonassoc` bars both moves.
 *
 * Every symbol keeps its id and stands for all its trees that are left, though it may now be a helper that selects
 * among copies. So the start, the roots, guards and lexemes need no change. Rules get new ids.
 */
export function applyPrecedence(plain: PlainGrammar, table: PrecedenceTable): PlainGrammar {
  if (table.levels.length === 0) return plain;
  const { grammar, expansions } = expandRules(plain, table);
  return writeCopies(grammar, expansions, findCalls(grammar, new Sites(grammar, table, expansions)));
}
