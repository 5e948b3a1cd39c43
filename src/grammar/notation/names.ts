/** NLTK's names, and also `$`, combining marks and joiners. An arrow ends a name, so `S->A` needs no spaces. */
const NAME = /[\p{L}\p{N}_$](?:[\p{L}\p{N}\p{M}\p{Pc}$/^<>]|\u200c|\u200d|-(?!>))*/uy;

/** The same for ASCII alone. Nearly every name is one, and this takes a fraction of the time to compile and run. */
const ASCII_NAME = /[\w$](?:[\w$/^<>]+|-(?!>))*/y;

/** Where the bare name that begins at `offset` ends; `offset` itself if none begins there. */
export function endOfName(text: string, offset: number): number {
  const end = endOfMatch(ASCII_NAME, text, offset);
  return text.charCodeAt(end) > 0x7f ? endOfMatch(NAME, text, offset) : end;
}

/** Where the match of a sticky pattern at `offset` ends; `offset` itself if there is none. */
export function endOfMatch(pattern: RegExp, text: string, offset: number): number {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : offset;
}
