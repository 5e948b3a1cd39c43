import { Integers } from "../../collections/records.js";
import type { SymbolId } from "../../grammar/plain-grammar.js";
import type { Budget } from "../../limits/budget.js";
import type { LeftCorners } from "../tables/left-corners.js";
import type { SetId } from "./sets.js";

/** The nonterminals called in each set, as bits. They stand for the entries `.B, j` and `B => . β, j`. */
export class Predictions {
  /** Nonterminals just called that have a rule which begins with a symbol that may be empty. */
  readonly openingEmpty: Integers;
  private readonly bits: Integers;
  private readonly words: number;
  private readonly bitOf: Int32Array;

  constructor(
    private readonly corners: LeftCorners,
    budget: Budget,
  ) {
    this.openingEmpty = new Integers(budget);
    this.bits = new Integers(budget);
    this.words = corners.words;
    this.bitOf = corners.bitOf;
  }

  openSet(): void {
    this.bits.extend(this.words, 0);
  }

  has(set: SetId, symbol: SymbolId): boolean {
    const bit = this.bitOf[symbol];
    return (this.bits.data[set * this.words + (bit >> 5)] & (1 << bit)) !== 0;
  }

  /** Adds a nonterminal and its left corners. */
  add(set: SetId, symbol: SymbolId): void {
    const { words, corners } = this;
    const { opensEmpty } = corners;
    const closure = corners.closure(symbol);
    const bits = this.bits.data;
    for (let word = 0, at = set * words; word < words; word++, at++) {
      const opening = closure[word] & ~bits[at] & opensEmpty[word];
      bits[at] |= closure[word];
      if (opening !== 0) this.noteOpening(word, opening);
    }
  }

  truncate(sets: number): void {
    this.bits.count = sets * this.words;
    this.openingEmpty.count = 0;
  }

  private noteOpening(word: number, opening: number): void {
    for (let rest = opening; rest !== 0; rest &= rest - 1) {
      this.openingEmpty.push(this.corners.symbolOf[word * 32 + 31 - Math.clz32(rest & -rest)]);
    }
  }
}
