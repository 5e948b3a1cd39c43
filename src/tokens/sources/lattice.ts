import { NONE, type SymbolId } from "../../grammar/plain-grammar.js";
import { matchRivals, matchToken } from "./match-tokens.js";
import type { PlacedToken } from "./place-tokens.js";
import type { SymbolSetId, SymbolSets } from "./symbol-sets.js";
import type { TokenReceiver, TokenSource } from "./token-source.js";
import type { Vocabulary } from "./vocabulary.js";

/** Tokens that are known beforehand, as a source. Its places are the positions at which tokens start or end, counted from 0. */
export class Lattice implements TokenSource {
  firstPlace = 0;
  /** In the order of their starts. */
  readonly tokens: PlacedToken[] = [];
  /** For each token, the symbols that it matches. */
  readonly matches: (readonly SymbolId[])[] = [];
  /** For each token, the place where it ends. */
  readonly ends: number[] = [];
  /** The tokens that start at a place run from `firstTokens[place]` up to `firstTokens[place + 1]`. */
  readonly firstTokens = [0, 0];
  /** For each place, its position. */
  readonly positions = [0];
  /** The nonterminals that categories have named. */
  readonly supplied: SymbolId[] = [];
  /** For each of those, the first token that named it. */
  private readonly suppliers: number[] = [];

  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly symbolSets: SymbolSets,
    readonly text: string | undefined,
  ) {}

  get given(): readonly PlacedToken[] {
    return this.tokens;
  }

  get lastPlace(): number {
    return this.positions.length - 1;
  }

  /** Adds tokens, the earliest of which start at the last place, or anywhere if the lattice is empty. */
  append(tokens: readonly PlacedToken[]): void {
    if (tokens.length === 0) return;
    this.firstTokens.pop();
    if (followEachOther(tokens)) this.appendSentence(tokens);
    else this.appendLattice(inOrder(tokens, ({ from }) => from));
    this.firstTokens.push(this.tokens.length);
    this.positions[0] = this.tokens[0].from;
  }

  /** Forgets the tokens from a place on. None may cross it. */
  truncate(place: number): void {
    const count = this.firstTokens[place];
    this.tokens.length = this.matches.length = this.ends.length = count;
    this.positions.length = this.firstTokens.length = place + 1;
    this.firstTokens.push(count);
    this.supplied.length = this.suppliers.length = this.suppliers.filter((token) => token < count).length;
  }

  position(place: number): number {
    return this.positions[place];
  }

  isEnd(place: number): boolean {
    return place === this.lastPlace;
  }

  upcoming(place: number): SymbolSetId {
    const symbols: SymbolId[] = [];
    for (let token = this.firstTokens[place]; token < this.firstTokens[place + 1]; token++) {
      for (const symbol of this.matches[token]) symbols.push(symbol);
    }
    return this.symbolSets.of(symbols);
  }

  scan(place: number, receiver: TokenReceiver): void {
    for (let token = this.firstTokens[place]; token < this.firstTokens[place + 1]; token++) {
      const symbols = this.matches[token];
      for (let index = 0; index < symbols.length; index++) {
        if (receiver.expects(symbols[index])) receiver.receive(symbols[index], this.ends[token], token, NONE);
      }
    }
  }

  private appendSentence(tokens: readonly PlacedToken[]): void {
    for (const token of tokens) {
      this.addToken(token, matchToken(token, this.vocabulary), this.positions.length);
      this.positions.push(token.to);
      this.firstTokens.push(this.tokens.length);
    }
  }

  private appendLattice(sorted: readonly PlacedToken[]): void {
    const places = new Map<number, number>();
    for (const { from, to } of sorted) places.set(from, NONE).set(to, NONE);
    const positions = inOrder([...places.keys()], (position) => position);
    for (let index = 0; index < positions.length; index++) places.set(positions[index], this.lastPlace + index);
    let first = 0;
    for (const next of positions.slice(1)) {
      let end = first;
      while (end < sorted.length && sorted[end].from < next) end++;
      const rivals = sorted.slice(first, end);
      const matches = matchRivals(rivals, this.vocabulary);
      rivals.forEach((token, index) => {
        this.addToken(token, matches[index], places.get(token.to) as number);
      });
      this.positions.push(next);
      this.firstTokens.push(this.tokens.length);
      first = end;
    }
  }

  private addToken(token: PlacedToken, symbols: readonly SymbolId[], end: number): void {
    this.tokens.push(token);
    this.matches.push(symbols);
    this.ends.push(end);
    if (token.category === undefined) return;
    for (const symbol of symbols) {
      if (this.vocabulary.isTerminal(symbol) || this.supplied.includes(symbol)) continue;
      this.supplied.push(symbol);
      this.suppliers.push(this.tokens.length - 1);
    }
  }
}

/** Most lattices come in order, and sorting costs even then. */
function inOrder<Item>(items: readonly Item[], key: (item: Item) => number): readonly Item[] {
  const isSorted = items.every((item, index) => index === 0 || key(items[index - 1]) <= key(item));
  return isSorted ? items : items.toSorted((one, other) => key(one) - key(other));
}

function followEachOther(tokens: readonly PlacedToken[]): boolean {
  for (let index = 1; index < tokens.length; index++) if (tokens[index].from !== tokens[index - 1].to) return false;
  return true;
}
