import { shorten } from "../grammar/grammar-error.js";
import { inFile } from "../node/file-error.js";
import { type Line, readLines } from "../node/read-lines.js";
import { FormatError } from "../text/errors.js";
import { inputName, openInput } from "./input-options.js";
import type { Session } from "./session.js";

/** One line of a test file. */
export interface TestCase {
  readonly line: number;
  readonly sentence: string;
  /** The number of parses, written as `String(forest.count())` writes it. */
  readonly expected: string;
}

/** Digits, perhaps in groups of three. A full stop is no separator, since 1.000 may as well be one. */
const DIGITS = /^(?:\d+|\d{1,3}(?:[,_'’\s]\d{3})+)$/;
const INFINITY = /^(?:inf|infinity|infinite|∞)$/i;

/** Reads lines of `N : words`, and skips blank lines and `#` lines. */
export async function readTestFile(file: string, session: Session): Promise<TestCase[]> {
  const cases: TestCase[] = [];
  try {
    for await (const line of readLines(openInput(file, session))) {
      if (!/^\s*(?:#|$)/.test(line.text)) cases.push(caseOf(line));
    }
    if (cases.length === 0) throw new FormatError('There are no tests. Write lines such as "2 : some words".');
  } catch (error) {
    throw inFile(inputName(file), error);
  }
  return cases;
}

function caseOf({ text, line }: Line): TestCase {
  const colon = text.indexOf(":");
  const count = colon < 0 ? "" : text.slice(0, colon).trim();
  const sentence = text.slice(colon + 1).trim();
  if (INFINITY.test(count)) return { line, sentence, expected: "Infinity" };
  if (DIGITS.test(count)) return { line, sentence, expected: String(BigInt(count.replace(/\D/g, ""))) };
  const advice =
    'A test is the number of parses, a colon and the words, as in "2 : some words". A comment begins with #.';
  throw new FormatError(`Line ${line} is not a test: ${JSON.stringify(shorten(text))}\n${advice}`, { line });
}
