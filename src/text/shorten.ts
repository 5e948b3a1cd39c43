import { printable } from "./printable.js";

/** Cuts a name or a rule down to what a message has room for. */
export function shorten(text: string, length = 100): string {
  return text.length > length ? `${text.slice(0, length - 1)}…` : text;
}

/** A word or a cell in quotes, with escapes, and short enough for a message. */
export function quoted(text: string, length = 40): string {
  return printable(JSON.stringify(shorten(text, length)));
}

/** A text on one line and of bounded length, which keeps both of its ends. */
export function abridge(text: string, length = 60): string {
  const half = length >> 1;
  const short = text.length > length ? `${text.slice(0, half)}…${text.slice(1 - half)}` : text;
  return printable(short.replace(/\s+/g, " "));
}
