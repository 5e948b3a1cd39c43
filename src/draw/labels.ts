/** The most characters of a name or a word that a picture shows. */
const LONGEST_LABEL = 64;
const CONTROL_PICTURES = 0x2400;
const LINE_SIGNS: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };
/** What XML cannot hold, and what would command a terminal or reorder the text around it. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu;

/** The text with a visible sign in place of each character that cannot be shown. */
export function withSigns(text: string): string {
  return text.replace(UNPRINTABLE, (found) =>
    found < " " ? (LINE_SIGNS[found] ?? String.fromCharCode(CONTROL_PICTURES + found.charCodeAt(0))) : "\ufffd",
  );
}

/** A printable label of bounded length that keeps both of its ends. Spaces at the ends, which would vanish, show. */
export function labelOf(text: string, length = LONGEST_LABEL): string {
  if (text === "") return '""';
  const half = length >> 1;
  const head = text.slice(0, half).replace(/\p{Cs}$/u, "");
  const tail = text.slice(1 - half).replace(/^\p{Cs}/u, "");
  const short = text.length > length ? `${head}…${tail}` : text;
  return withSigns(short).replace(/^ +| +$/g, (spaces) => "␣".repeat(spaces.length));
}

/** A run of words of bounded length, which loses whole words from its middle where it can. */
export function phraseLabel(text: string, length: number): string {
  const half = length >> 1;
  const plain = (part: string) => part.replace(/\s+/g, " ").trim();
  if (text.length <= length) return labelOf(plain(text) || text, length);
  const head = plain(text.slice(0, half + 1).replace(/(?<=\S)\s+\S*$|\p{Cs}$/u, ""));
  const tail = plain(text.slice(-half - 1).replace(/^\S*\s+(?=\S)|^\p{Cs}/u, ""));
  return withSigns(`${head} … ${tail}`);
}

/** The text in lines that `fits` accepts, broken at spaces. */
export function wrap(text: string, fits: (line: string) => boolean): string[] {
  const lines: string[] = [];
  for (const word of text.split(" ")) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && fits(longer)) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}
