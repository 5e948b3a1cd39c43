import { FormatError } from "./errors.js";
import { excerpt } from "./excerpt.js";
import { locate } from "./location.js";

/** A fault in a line as a whole. */
export function lineError(line: number, message: string): FormatError {
  return new FormatError(`Line ${line}: ${message}`, { line });
}

/** A fault in `length` characters of a text, which the message shows with carets beneath. */
export function errorAt(text: string, offset: number, message: string, length = 1): FormatError {
  const place = locate(text, offset);
  const lead = `Line ${place.line}, column ${place.column}`;
  return new FormatError(`${lead}: ${message}\n${excerpt(text, offset, length)}`, place);
}
