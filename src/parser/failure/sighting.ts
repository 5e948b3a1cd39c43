import { isTerminal, NONE, type SymbolId } from "../../grammar/plain-grammar.js";
import type { Lattice } from "../../tokens/sources/lattice.js";
import type { TextSource } from "../../tokens/sources/text-source.js";

/** What stands at the place where a parse stopped. */
export interface Sighting {
  /** Nothing, at the end of the input. */
  readonly received: string | undefined;
  /** The offset in the input, if that is a string and the tokens know their offsets. */
  readonly offset: number | undefined;
  /** A text to show with a caret, and where in it the caret goes. */
  readonly shown: string;
  readonly caret: number;
}

const WORD_OR_CHARACTER = /[\p{L}\p{N}\p{M}_]{1,100}|[\s\S]/uy;

/** What stands where the parse of a text stopped. */
export function sightInText(source: TextSource, place: number, expected: readonly SymbolId[]): Sighting {
  const { text, matcher } = source;
  const { symbols } = matcher.scanner.grammar;
  const modes = new Set(expected.map((id) => symbols[id]).flatMap((symbol) => (isTerminal(symbol) ? symbol.skip : [])));
  const [ownMode = 0] = modes.has(0) ? [] : modes;
  const offset = ownMode === 0 ? source.offsetAt(place) : matcher.skipAll(ownMode, place);
  if (offset === text.length) return { received: undefined, offset, shown: text, caret: text.trimEnd().length };

  // Some terminal that was not expected may tell how far the culprit reaches, unless it is of another skip mode.
  const ends = matcher.scanner
    .candidatesAt(text, offset)
    .terminals.filter(({ skip }) => skip === ownMode)
    .map((terminal) => matcher.match(terminal, offset));
  WORD_OR_CHARACTER.lastIndex = offset;
  WORD_OR_CHARACTER.test(text);
  const longest = ends.reduce((a, b) => Math.max(a, b), NONE);
  const received = text.slice(offset, longest === NONE ? WORD_OR_CHARACTER.lastIndex : longest);
  return { received, offset, shown: text, caret: offset };
}

/** What stands where the parse of tokens stopped. */
export function sightInLattice(lattice: Lattice, place: number, start: number): Sighting {
  const { text } = lattice;
  const token = lattice.tokens[shortestToken(lattice, place)];
  const received = token?.text;
  if (text !== undefined && place === lattice.lastPlace) {
    return { received, offset: text.length, shown: text, caret: text.trimEnd().length };
  }
  const offset = text === undefined ? undefined : (token?.offset ?? searchOffset(lattice, text, place, start));
  if (text !== undefined && offset !== undefined) return { received, offset, shown: text, caret: offset };
  const before = wordsBetween(lattice, 0, place)
    .map((word) => `${word} `)
    .join("");
  return {
    received,
    offset,
    shown: before + wordsBetween(lattice, place, lattice.lastPlace).join(" "),
    caret: before.length,
  };
}

/** Of the tokens that start at a place, the one that ends first; or `NONE`. */
export function shortestToken({ firstTokens, ends }: Lattice, place: number): number {
  let shortest = NONE;
  for (let token = firstTokens[place]; token < firstTokens[place + 1]; token++) {
    if (shortest === NONE || ends[token] < ends[shortest]) shortest = token;
  }
  return shortest;
}

/** The words along one path from a place, as far as they stay within another. */
export function wordsBetween(lattice: Lattice, from: number, to: number): string[] {
  const words: string[] = [];
  for (let place = from; place < to; ) {
    const token = shortestToken(lattice, place);
    if (token !== NONE && lattice.ends[token] <= to) words.push(lattice.tokens[token].text);
    place = token === NONE ? place + 1 : lattice.ends[token];
  }
  return words;
}

function searchOffset(lattice: Lattice, text: string, place: number, start: number): number | undefined {
  const token = shortestToken(lattice, place);
  if (token === NONE) return undefined;
  const word = lattice.tokens[token].text;
  const end = searchEnd([...wordsBetween(lattice, 0, place), word], text, start);
  return end === undefined ? undefined : end - word.length;
}

/** For a tokenizer that keeps no offsets: where the words end, if they stand in the text one after another. */
export function searchEnd(words: readonly string[], text: string, start: number): number | undefined {
  let end = start;
  for (const word of words) {
    const found = text.indexOf(word, end);
    if (found === -1) return undefined;
    end = found + word.length;
  }
  return end;
}
