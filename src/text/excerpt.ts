import { printable } from "./printable.js";
import { displayWidth } from "./width.js";

/** How much of a long line is shown, and how much of that is kept for what follows the caret. */
const WIDTH = 110;
const AFTER = 40;

/** Two indented lines: the line of `text` that holds `offset`, and carets under `length` characters from there. */
export function excerpt(text: string, offset: number, length = 1): string {
  const lead = /[^\r\n]*$/.exec(text.slice(Math.max(0, offset - WIDTH - 1), offset))?.[0] ?? "";
  const rest = /^[^\r\n]*/.exec(text.slice(offset, offset + WIDTH + 1))?.[0] ?? "";
  const leadRoom = WIDTH - Math.min(rest.length, AFTER);
  const before = visible(lead.length > leadRoom ? `…${lead.slice(1 - leadRoom)}` : lead);
  const restRoom = WIDTH - before.length;
  const after = visible(rest.length > restRoom ? `${rest.slice(0, restRoom - 1)}…` : rest);
  const carets = "^".repeat(Math.max(1, displayWidth(after.slice(0, length))));
  return `  ${before}${after}\n  ${" ".repeat(displayWidth(before))}${carets}`;
}

/** A tab would move the caret. */
function visible(text: string): string {
  return printable(text.replaceAll("\t", " "));
}
