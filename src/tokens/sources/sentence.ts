import { NONE, type SymbolId } from "../../grammar/plain-grammar.js";
import type { GivenTokens } from "../leaves.js";
import type { SymbolSetId, SymbolSets } from "./symbol-sets.js";
import type { TokenReceiver, TokenSource } from "./token-source.js";
import { NO_SYMBOLS, type Vocabulary } from "./vocabulary.js";

/** Words without categories, one after another: the commonest lattice, which needs no tables of its own. */
export class Sentence implements TokenSource {
  readonly firstPlace = 0;
  private latestPlace = NONE;
  private latestSymbols = NO_SYMBOLS;

  constructor(
    readonly given: GivenTokens,
    readonly text: string | undefined,
    private readonly vocabulary: Vocabulary,
    private readonly symbolSets: SymbolSets,
  ) {}

  position(place: number): number {
    return place;
  }

  isEnd(place: number): boolean {
    return place === this.given.length;
  }

  upcoming(place: number): SymbolSetId {
    return this.symbolSets.of(this.symbolsAt(place));
  }

  scan(place: number, receiver: TokenReceiver): void {
    const symbols = this.symbolsAt(place);
    for (let index = 0; index < symbols.length; index++) {
      if (receiver.expects(symbols[index])) receiver.receive(symbols[index], place + 1, place, NONE);
    }
  }

  private symbolsAt(place: number): readonly SymbolId[] {
    if (place === this.latestPlace) return this.latestSymbols;
    if (this.isEnd(place)) return NO_SYMBOLS;
    const word = this.given[place];
    this.latestPlace = place;
    this.latestSymbols = this.vocabulary.withoutCategory(typeof word === "string" ? word : word.text);
    return this.latestSymbols;
  }
}
