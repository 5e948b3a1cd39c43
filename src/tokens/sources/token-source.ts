import type { SymbolId } from "../../grammar/plain-grammar.js";
import type { GivenTokens } from "../leaves.js";
import type { SymbolSetId } from "./symbol-sets.js";

/**
 * Where a run gets its tokens. The input is a lattice of places: numbers that never fall along a token. At each place
 * that the run reaches, the source answers twice: roughly before the set closes, and exactly after.
 */
export interface TokenSource {
  readonly firstPlace: number;
  /** The tokens that are known beforehand, which `receive` refers to by index. */
  readonly given: GivenTokens;
  /** The input, if it is a string. */
  readonly text: string | undefined;
  /** The position that users see for a place, which is the `set`-th that the run reached. */
  position(place: number, set: number): number;
  /** Whether the input may end here. */
  isEnd(place: number): boolean;
  /** Whether, where the input may end, what is left of it must be scanned as a token all the same. */
  mustGoOn?(place: number, receiver: TokenReceiver): boolean;
  /** A superset of the symbols of the tokens that start here, or `NONE` if it cannot tell. */
  upcoming(place: number): SymbolSetId;
  /** Hands over the tokens that start here and are expected. */
  scan(place: number, receiver: TokenReceiver): void;
}

/** A run, as its source sees it. */
export interface TokenReceiver {
  /** How many places the run reached before this one. */
  readonly set: number;
  expects(symbol: SymbolId): boolean;
  /** Takes a token that leads to `place`. The last two arguments are a leaf's `LEAF_TOKEN` and `LEAF_END`. */
  receive(symbol: SymbolId, place: number, token: number, end: number): void;
}
