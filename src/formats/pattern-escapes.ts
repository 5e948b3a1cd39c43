/** A code point as it is written in a pattern with the `u` or `v` flag, inside a class or outside. */
export function escapeCodePoint(point: number): string {
  const character = String.fromCodePoint(point);
  if (/^[\w '"]$/.test(character)) return character;
  if (/^[\\^$.*+?()[\]{}|/]$/.test(character)) return `\\${character}`;
  const digits = point.toString(16).toUpperCase();
  return point < 0x100 ? `\\x${digits.padStart(2, "0")}` : `\\u{${digits}}`;
}

/** A text as a pattern that matches just it. */
export function patternFor(text: string): string {
  return Array.from(text, (character) => escapeCodePoint(character.codePointAt(0) as number)).join("");
}
