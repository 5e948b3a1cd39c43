/** What would command a terminal or reorder the text around it, and half a surrogate pair, which prints as noise. */
const UNPRINTABLE = /(?![\t\n])[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069]/gu;

/** A message that is safe to print, whatever it quotes from a user's file. Tabs and line ends stay. */
export function printable(text: string): string {
  return text.replaceAll("\r\n", "\n").replace(UNPRINTABLE, "\ufffd");
}

/** A character as a message names it: itself, or its code, such as `U+00A0`, if it cannot be seen. */
export function nameCharacter(character: string): string {
  if (!/[\p{C}\p{Z}]/u.test(character)) return character;
  return `U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}`;
}
