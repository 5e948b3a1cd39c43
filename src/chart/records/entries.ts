import { Integers, Records } from "../../collections/records.js";
import { NONE } from "../../grammar/plain-grammar.js";
import type { Budget } from "../../limits/budget.js";
import type { LeafId } from "../../tokens/leaves.js";
import type { StateId } from "../tables/states.js";
import type { SetId } from "./sets.js";

/** An index into a chart's entries. Those of one set are consecutive. */
export type EntryId = number;

/**
 * A link is one way in which an entry came about: a predecessor and a cause.
 *
 * | rule     | predecessor                                    | cause                 |
 * |----------|------------------------------------------------|-----------------------|
 * | call     | the caller; `NONE` for the initial entry       | `NO_CAUSE`            |
 * | start    | `.B`                                           | `NO_CAUSE`            |
 * | scan     | the item before; `NONE` if implicit, or for B. | `leafCause(leaf)`     |
 * | exit     | `B => β .`                                     | `NO_CAUSE`            |
 * | end      | the caller; `NONE` if implicit; or a chain     | `B.`                  |
 * | nullable | the caller; `NONE` if implicit                 | `NO_CAUSE`            |
 */
export const NO_CAUSE = -1;
/** In place of a predecessor: the entry has several links, and its cause is their block. */
export const SEVERAL = -2;

/** Turns a leaf into a cause, and back. */
export const leafCause = (leaf: LeafId): number => -2 - leaf;
export const isLeafCause = (cause: number): boolean => cause < NO_CAUSE;
/** Turns the first step of a Leo chain into a predecessor, and back. */
export const chainPredecessor = (step: number): number => -3 - step;
export const isChainPredecessor = (predecessor: number): boolean => predecessor < SEVERAL;

// An entry's record, which holds its link if it has just one.
export const ENTRY_STATE = 0;
export const ENTRY_ORIGIN = 1;
export const ENTRY_PREDECESSOR = 2;
export const ENTRY_CAUSE = 3;
export const ENTRY_SIZE = 4;

const FIRST_INDEX_BITS = 5;
const LARGEST_STAMP = 2 ** 29;

/** The entries of a run, with a hash index over those of the open set. */
export class Entries extends Records {
  /** The first entry of the open set. */
  first: EntryId = 0;
  /** Each slot holds an entry plus `stamp`. A slot below `first + stamp` is free, so nothing has to be cleared. */
  private readonly index: Integers;
  private indexShift = 32 - FIRST_INDEX_BITS;
  private stamp = 0;

  constructor(budget: Budget) {
    super(ENTRY_SIZE, budget);
    this.index = new Integers(budget);
    this.index.extend(1 << FIRST_INDEX_BITS, NONE);
  }

  state(entry: EntryId): StateId {
    return this.data[entry * ENTRY_SIZE + ENTRY_STATE];
  }

  origin(entry: EntryId): SetId {
    return this.data[entry * ENTRY_SIZE + ENTRY_ORIGIN];
  }

  openSet(): void {
    this.first = this.count;
  }

  /** Adds an entry to the open set and returns `NONE`, or returns the entry that is there already. */
  add(state: StateId, origin: SetId, predecessor: number, cause: number): EntryId {
    const slot = this.slotOf(state, origin);
    const found = this.index.data[slot] - this.stamp;
    if (found >= this.first) return found;

    const entry = this.count;
    const at = entry * ENTRY_SIZE;
    if (at + ENTRY_SIZE > this.data.length) this.reserve(1);
    const { data } = this;
    data[at + ENTRY_STATE] = state;
    data[at + ENTRY_ORIGIN] = origin;
    data[at + ENTRY_PREDECESSOR] = predecessor;
    data[at + ENTRY_CAUSE] = cause;
    this.count = entry + 1;
    this.index.data[slot] = entry + this.stamp;
    if ((entry - this.first) * 4 > this.index.count) this.growIndex();
    return NONE;
  }

  /** The entry of the latest set with this state and origin, or `NONE`. */
  find(state: StateId, origin: SetId): EntryId {
    const found = this.index.data[this.slotOf(state, origin)] - this.stamp;
    return found >= this.first ? found : NONE;
  }

  /** Forgets the entries from `count` on. */
  truncate(count: number): void {
    this.stamp += this.count;
    if (this.stamp > LARGEST_STAMP) {
      this.stamp = 0;
      this.index.data.fill(NONE);
    }
    this.count = count;
    this.first = count;
  }

  override take(): Int32Array {
    this.truncate(this.count);
    return super.take();
  }

  private slotOf(state: StateId, origin: SetId): number {
    const slots = this.index.data;
    const mask = this.index.count - 1;
    let slot = (Math.imul(state, 0x2c1b3c6d) + Math.imul(origin, 0x61c88647)) >>> this.indexShift;
    for (; ; slot = (slot + 1) & mask) {
      const entry = slots[slot] - this.stamp;
      if (entry < this.first || (this.state(entry) === state && this.origin(entry) === origin)) return slot;
    }
  }

  private growIndex(): void {
    const slots = 2 * this.index.count;
    this.index.count = 0;
    this.index.extend(slots, NONE);
    this.indexShift--;
    for (let entry = this.first; entry < this.count; entry++) {
      this.index.data[this.slotOf(this.state(entry), this.origin(entry))] = entry + this.stamp;
    }
  }
}
