// Sentences about the likely cause of a failure, for the cases in which what was expected does not explain it.

import { writeSymbol } from "../../grammar/grammar-symbol.js";
import { isTerminal, type PlainGrammar, type SymbolId } from "../../grammar/plain-grammar.js";
import { didYouMean } from "../../text/nearest.js";
import { abridge, quoted } from "../../text/shorten.js";
import type { Lattice } from "../../tokens/sources/lattice.js";
import { TextTerminal } from "../../tokens/sources/text-terminal.js";
import { categoriesOf } from "../../tokens/token.js";
import { sortedNames } from "../expected-names.js";
import type { Job } from "../input-reader.js";
import { type Sighting, shortestToken } from "./sighting.js";

const MOST_NAMES = 5;

/** An expected literal that stands at the failure was refused by the keyword boundary. */
export function keywordHints(plain: PlainGrammar, expected: readonly SymbolId[], { shown, caret }: Sighting): string[] {
  const keyword = expected.find((id) => {
    const symbol = plain.symbols[id];
    if (!isTerminal(symbol) || symbol.matcher.type !== "literal" || plain.scanning?.mode !== "keywords") return false;
    const [bounded, free] = [true, false].map((boundaries) => new TextTerminal(id, symbol, boundaries));
    return free.canBeginWith(shown.charAt(caret)) && free.match(shown, caret) > bounded.match(shown, caret);
  });
  if (keyword === undefined) return [];
  return [
    `${writeSymbol(plain.symbols[keyword])} does not match the beginning of a longer word. With %text longest it would.`,
  ];
}

/** Names the predicates that failed where the parse stopped. */
export function guardHints(plain: PlainGrammar, failed: readonly SymbolId[]): string[] {
  const names = sortedNames(plain, failed)
    .slice(0, MOST_NAMES)
    .map((name) => abridge(name));
  return names.length === 0 ? [] : [`What does not hold here: ${names.join(", ")}.`];
}

/** Says how the token at the failure was read, or that the lattice has none there. */
export function tokenHints({ reader }: Job, lattice: Lattice, place: number): string[] {
  const { vocabulary } = reader.compiled;
  const token = lattice.tokens[shortestToken(lattice, place)];
  if (token === undefined) {
    return place < lattice.lastPlace ? ["No token of the lattice starts there, and no other path gets further."] : [];
  }
  const readings = lattice.tokens.slice(lattice.firstTokens[place], lattice.firstTokens[place + 1]);
  const categories = [...new Set(readings.filter(({ to }) => to === token.to).flatMap(categoriesOf))].slice(0, 8);
  if (categories.length === 0) return [];
  const stray = categories.find((name) => vocabulary.byCategory(name).length === 0);
  const hint = `${quoted(token.text)} was read as ${categories.join(" or ")}.`;
  return [
    stray === undefined ? hint : `${hint} The grammar has no ${stray}.${didYouMean(stray, vocabulary.categories())}`,
  ];
}

/** A rule that can never be finished is not even begun, so a symbol without rules makes a parse fail early. */
export function grammarHints({ reader, gaps }: Job): string[] {
  const { grammar, plain } = reader.compiled;
  const supplied = sortedNames(plain, gaps);
  const names = grammar.diagnostics.flatMap(({ kind, symbol }) =>
    kind === "undefined" && symbol !== undefined && !supplied.includes(symbol) ? symbol : [],
  );
  if (names.length === 0) return [];
  const listed = names.slice(0, MOST_NAMES).join(", ") + (names.length > MOST_NAMES ? ", …" : "");
  return [
    `No rule or token supplies ${listed}, so the rules that need ${names.length > 1 ? "them" : "it"} were not tried.`,
  ];
}
