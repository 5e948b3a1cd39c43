import { Grammar } from "../grammar/grammar.js";
import { Parser } from "../parser/parser.js";
import { UsageError } from "../text/errors.js";
import { Lexicon } from "../tokens/lexicon.js";

export function checkGrammarArgument(owner: string, grammar: unknown): void {
  if (!(grammar instanceof Grammar)) throw new UsageError(`${owner} takes a Grammar. Make one with readGrammar(text).`);
}

export function checkLexiconOption(lexicon: unknown): void {
  if (lexicon === undefined || lexicon instanceof Lexicon) return;
  throw new UsageError("lexicon must be a Lexicon. Make one with new Lexicon(entries) or readLexicon(text).");
}

/** A parser brings its tokenizer and its limits, and a grammar gets the defaults. */
export function parserFor(owner: string, given: Grammar | Parser): Parser {
  if (given instanceof Parser) return given;
  if (given instanceof Grammar) return new Parser(given);
  throw new UsageError(`${owner} takes a Grammar or a Parser.`);
}

export function checkList(owner: string, what: string, list: unknown): void {
  if (typeof list === "object" && list !== null && Symbol.iterator in list) return;
  throw new UsageError(`${owner} takes its ${what} as an array, or another iterable.`);
}
