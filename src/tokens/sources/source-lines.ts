import { LineIndex } from "../../text/location.js";

const latest = new WeakMap<object, { readonly text: string; readonly lines: LineIndex }>();

/**
 * The lines of a text. Those of the latest text are kept for as long as `owner` lives, because a text that is parsed
 * piece by piece would otherwise be read from its start for each piece.
 */
export function sourceLines(owner: object, text: string): LineIndex {
  const known = latest.get(owner);
  const lines = known?.text === text ? known.lines : new LineIndex(text);
  // Even for an equal text: the very same string compares in constant time.
  latest.set(owner, { text, lines });
  return lines;
}
