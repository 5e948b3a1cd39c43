import type { Budget } from "../limits/budget.js";
import { LONGEST_ON_SLAB, zeros } from "./slab.js";

const BYTES = Int32Array.BYTES_PER_ELEMENT;
const NOTHING = new Int32Array(0);
const FIRST_CAPACITY = 64;
/** Longer contents are handed over rather than copied. */
const LONGEST_COPY = 1 << 16;
/** A longer array grows by half or fails. Each small step would copy it, and leave the old one to the collector. */
const LONGEST_CREEPING = 1 << 22;

/** Records of a fixed number of integers in one flat, growing array. A subclass names the fields. */
export class Records {
  data: Int32Array = NOTHING;
  count = 0;

  constructor(
    private readonly size: number,
    protected readonly budget: Budget,
  ) {}

  /** Makes room for `more` records. Hot code compares with `data.length` first, and calls this only to grow. */
  reserve(more: number): void {
    const needed = (this.count + more) * this.size;
    const capacity = this.data.length;
    if (needed <= capacity) return;
    // Near the limit, take only half of what is left: other arrays have to grow too.
    const share = Math.floor(this.budget.bytesLeft / BYTES / 2);
    const affordable = capacity + (capacity > LONGEST_CREEPING ? Math.max(share, capacity >> 1) : share);
    const length = Math.max(needed, Math.min(Math.max(2 * capacity, FIRST_CAPACITY), affordable));
    this.budget.spend((length - capacity) * BYTES);
    const data = new Int32Array(length);
    data.set(this.data.subarray(0, this.count * this.size));
    this.data = data;
  }

  /** The records, in an array of their own. */
  copy(): Int32Array {
    return copy(this.data, this.count * this.size);
  }

  /** Gives the records away, in an array that nothing else writes to, and starts again from none. */
  take(): Int32Array {
    const length = this.count * this.size;
    const taken = length > LONGEST_COPY ? this.data.subarray(0, length) : this.copy();
    if (length > LONGEST_COPY) this.release();
    this.count = 0;
    return taken;
  }

  clear(): void {
    this.count = 0;
  }

  /** Returns the array's memory to the budget. */
  release(): void {
    this.budget.refund(this.data.byteLength);
    this.data = NOTHING;
    this.count = 0;
  }
}

/** A list of integers, which also serves as a stack. */
export class Integers extends Records {
  constructor(budget: Budget) {
    super(1, budget);
  }

  push(value: number): void {
    if (this.count === this.data.length) this.reserve(1);
    this.data[this.count++] = value;
  }

  pop(): number {
    return this.data[--this.count];
  }

  /** Adds `length` copies of a value, and returns the index of the first. */
  extend(length: number, value: number): number {
    const first = this.count;
    if (first + length > this.data.length) this.reserve(length);
    const { data } = this;
    if (length > 32) data.fill(value, first, first + length);
    else for (let index = first; index < first + length; index++) data[index] = value;
    this.count = first + length;
    return first;
  }
}

function copy(data: Int32Array, length: number): Int32Array {
  if (length > LONGEST_ON_SLAB) return data.slice(0, length);
  const result = zeros(length);
  for (let index = 0; index < length; index++) result[index] = data[index];
  return result;
}
