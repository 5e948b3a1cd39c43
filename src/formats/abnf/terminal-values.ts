import { type Expression, sequenceOf } from "../../grammar/expression.js";
import type { Cursor } from "../cursor.js";
import { escapeCodePoint, patternFor } from "../pattern-escapes.js";

const LAST_CODE_POINT = 0x10ffff;
const STRING = /"[^"\r\n]*"/y;
const BASES: Readonly<Record<string, { radix: number; digits: RegExp }>> = {
  b: { radix: 2, digits: /[01]+(?!\d)/y },
  d: { radix: 10, digits: /\d+/y },
  x: { radix: 16, digits: /[\da-f]+/iy },
};

/** Reads a string or a numeric value, at its `"` or `%`. */
export function readTerminalValue(cursor: Cursor): Expression {
  const mark = cursor.take(/%[bdxsi]/iy)?.toLowerCase()[1];
  if (mark !== undefined && Object.hasOwn(BASES, mark)) return readNumbers(cursor, mark);
  if (cursor.next !== '"') cursor.fail('A value is written as %x41, %d65, %b1000001, %s"A" or %i"a".');
  const quoted =
    cursor.take(STRING) ?? cursor.fail('This string has no closing " on its line. For a quote, write DQUOTE.');
  return stringOf(quoted.slice(1, -1), mark !== "s");
}

function stringOf(text: string, isCaseless: boolean): Expression {
  if (text === "") return sequenceOf([]);
  const ignoreCase = isCaseless && /[a-z]/i.test(text);
  if (!ignoreCase || /^[\t -~]*$/.test(text)) return { type: "literal", text, ignoreCase };
  // Only ASCII letters have a case in ABNF, but a caseless literal would fold the others too.
  const bothCases = (letter: string) => `[${letter.toLowerCase()}${letter.toUpperCase()}]`;
  const pieces = Array.from(text, (one) => (/[a-z]/i.test(one) ? bothCases(one) : patternFor(one)));
  return { type: "pattern", pattern: new RegExp(pieces.join(""), "u") };
}

function readNumbers(cursor: Cursor, base: string): Expression {
  const { radix, digits } = BASES[base];
  const start = cursor.offset;
  const number = () =>
    Number.parseInt(cursor.take(digits) ?? cursor.fail(`Expected a number in base ${radix}.`), radix);
  const points = [number()];
  const last = cursor.skip("-") ? number() : undefined;
  while (last === undefined && cursor.skip(".")) points.push(number());
  if (cursor.peek(/[.-]/y)) cursor.fail("A value is a range, as %x30-39, or a row, as %x0D.0A, but not both.");
  if (points.some((point) => point > LAST_CODE_POINT)) {
    cursor.fail("This is no code point. The input is Unicode text, whose last is %x10FFFF.", start);
  }
  if (last === undefined) return rowOf(points);
  if (last < points[0]) cursor.fail("This range runs backwards. Write its lower end first.", start);
  return rangeOf(points[0], Math.min(last, LAST_CODE_POINT));
}

/** As a literal, a surrogate would match half of a code point. */
function rowOf(points: readonly number[]): Expression {
  if (points.some((point) => point >= 0xd800 && point <= 0xdfff)) {
    return sequenceOf(points.map((point) => rangeOf(point, point)));
  }
  return { type: "literal", text: points.map((point) => String.fromCodePoint(point)).join(""), ignoreCase: false };
}

function rangeOf(first: number, last: number): Expression {
  return { type: "pattern", pattern: new RegExp(`[${escapeCodePoint(first)}-${escapeCodePoint(last)}]`, "u") };
}
