import { Integers, Records } from "../../collections/records.js";
import { NONE, type SymbolId } from "../../grammar/plain-grammar.js";
import type { Budget } from "../../limits/budget.js";
import type { StateId } from "../tables/states.js";
import type { EntryId } from "./entries.js";
import type { SetId } from "./sets.js";

/** An entry `A => α . X γ` that waits in its set for X, be that a nonterminal or a terminal. */
export type CallerId = number;

// A caller's record.
/** The state `A => α X . γ`. */
const TARGET = 0;
const ENTRY = 1;
const ORIGIN = 2;
/** The next caller in the same bucket. */
const NEXT = 3;
/** Its step in a Leo chain, or `NONE`. */
const STEP = 4;
const SIZE = 5;

/** The callers of every set, found by set and symbol. Each closed set has a small hash table of its own. */
export class Callers extends Records {
  /** The first caller of the latest set. */
  firstOfSet: CallerId = 0;
  private readonly buckets: Integers;
  /** The buckets of set j run from `bounds[j]` up to `bounds[j + 1]`; their number is a power of two. */
  private readonly bounds: Integers;

  constructor(
    private readonly symbolBefore: Int32Array,
    budget: Budget,
  ) {
    super(SIZE, budget);
    this.buckets = new Integers(budget);
    this.bounds = new Integers(budget);
    this.bounds.push(0);
  }

  target(caller: CallerId): StateId {
    return this.data[caller * SIZE + TARGET];
  }

  entry(caller: CallerId): EntryId {
    return this.data[caller * SIZE + ENTRY];
  }

  origin(caller: CallerId): SetId {
    return this.data[caller * SIZE + ORIGIN];
  }

  step(caller: CallerId): number {
    return this.data[caller * SIZE + STEP];
  }

  setStep(caller: CallerId, step: number): void {
    this.data[caller * SIZE + STEP] = step;
  }

  /** The first of the callers that wait for `symbol` in a closed set, or `NONE`. */
  first(set: SetId, symbol: SymbolId): CallerId {
    const bounds = this.bounds.data;
    const mask = bounds[set + 1] - bounds[set] - 1;
    return this.seek(this.buckets.data[bounds[set] + (symbol & mask)], symbol);
  }

  next(caller: CallerId, symbol: SymbolId): CallerId {
    return this.seek(this.data[caller * SIZE + NEXT], symbol);
  }

  openSet(): void {
    this.firstOfSet = this.count;
  }

  add(target: StateId, entry: EntryId, origin: SetId): void {
    const at = this.count * SIZE;
    if (at + SIZE > this.data.length) this.reserve(1);
    const { data } = this;
    data[at + TARGET] = target;
    data[at + ENTRY] = entry;
    data[at + ORIGIN] = origin;
    data[at + STEP] = NONE;
    this.count++;
  }

  closeSet(): void {
    const { data, firstOfSet, symbolBefore } = this;
    const size = 1 << (32 - Math.clz32((this.count - firstOfSet) >> 1));
    const base = this.buckets.extend(size, NONE);
    const buckets = this.buckets.data;
    for (let caller = this.count - 1; caller >= firstOfSet; caller--) {
      const bucket = base + (symbolBefore[data[caller * SIZE + TARGET]] & (size - 1));
      data[caller * SIZE + NEXT] = buckets[bucket];
      buckets[bucket] = caller;
    }
    this.bounds.push(base + size);
  }

  /** Keeps the first `count` callers, which are those of the first `sets` sets. */
  truncate(count: number, sets: number): void {
    this.count = count;
    this.bounds.count = sets + 1;
    this.buckets.count = this.bounds.data[sets];
  }

  override clear(): void {
    super.clear();
    this.buckets.clear();
    this.bounds.clear();
    this.bounds.push(0);
  }

  private seek(from: CallerId, symbol: SymbolId): CallerId {
    const { data, symbolBefore } = this;
    let caller = from;
    while (caller !== NONE && symbolBefore[data[caller * SIZE + TARGET]] !== symbol)
      caller = data[caller * SIZE + NEXT];
    return caller;
  }
}
