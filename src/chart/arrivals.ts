import { Records } from "../collections/records.js";
import type { SymbolId } from "../grammar/plain-grammar.js";
import type { Budget } from "../limits/budget.js";
import { LEAF_END, LEAF_FROM, LEAF_SIZE, LEAF_SYMBOL, LEAF_TO, LEAF_TOKEN, type LeafId } from "../tokens/leaves.js";
import type { Engine } from "./engine.js";
import type { SetId } from "./records/sets.js";

/** The leaves of a run, as they are scanned. */
export class LeafRecords extends Records {
  constructor(budget: Budget) {
    super(LEAF_SIZE, budget);
  }

  add(symbol: SymbolId, from: number, to: number, token: number, end: number): LeafId {
    const at = this.count * LEAF_SIZE;
    if (at + LEAF_SIZE > this.data.length) this.reserve(1);
    const { data } = this;
    data[at + LEAF_SYMBOL] = symbol;
    data[at + LEAF_FROM] = from;
    data[at + LEAF_TO] = to;
    data[at + LEAF_TOKEN] = token;
    data[at + LEAF_END] = end;
    return this.count++;
  }
}

// A token on its way.
const SYMBOL = 0;
const ORIGIN = 1;
const PLACE = 2;
const TOKEN = 3;
const END = 4;
const SIZE = 5;

/** Tokens that were expected where they start, and wait for the set where they end to open. */
export class Arrivals extends Records {
  constructor(budget: Budget) {
    super(SIZE, budget);
  }

  add(symbol: SymbolId, origin: SetId, place: number, token: number, end: number): void {
    const at = this.count * SIZE;
    if (at + SIZE > this.data.length) this.reserve(1);
    const { data } = this;
    data[at + SYMBOL] = symbol;
    data[at + ORIGIN] = origin;
    data[at + PLACE] = place;
    data[at + TOKEN] = token;
    data[at + END] = end;
    this.count++;
  }

  /** The earliest place that a token leads to. There must be one. */
  nextPlace(): number {
    const { data } = this;
    let place = data[PLACE];
    for (let at = SIZE; at < this.count * SIZE; at += SIZE) place = Math.min(place, data[at + PLACE]);
    return place;
  }

  /** Scans the tokens that end at the engine's open set, as new leaves, and keeps the others waiting. */
  scanInto(engine: Engine, place: number, leaves: LeafRecords): void {
    const { data } = this;
    const { sets } = engine;
    const end = this.count * SIZE;
    const to = sets.position(engine.set);
    this.count = 0;
    for (let at = 0; at < end; at += SIZE) {
      const symbol = data[at + SYMBOL];
      const origin = data[at + ORIGIN];
      if (data[at + PLACE] !== place) this.add(symbol, origin, data[at + PLACE], data[at + TOKEN], data[at + END]);
      else {
        engine.scanRule(
          symbol,
          origin,
          leaves.add(symbol, sets.position(origin), to, data[at + TOKEN], data[at + END]),
        );
      }
    }
  }

  save(): number[] {
    const saved: number[] = [];
    for (let at = 0; at < this.count * SIZE; at++) saved.push(this.data[at]);
    return saved;
  }

  restore(saved: readonly number[]): void {
    this.count = 0;
    this.reserve(saved.length / SIZE);
    this.data.set(saved);
    this.count = saved.length / SIZE;
  }
}
