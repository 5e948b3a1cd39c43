import type { StateId } from "../../chart/tables/states.js";
import { Integers } from "../../collections/records.js";
import { NONE } from "../../grammar/plain-grammar.js";
import type { Budget } from "../../limits/budget.js";

// A slot's record.
const STATE = 0;
const FROM = 1;
const TO = 2;
const VALUE = 3;
const SIZE = 4;

/** A hash table from a state and a span to a number. */
export class SpanTable {
  private slots: Integers;
  private capacity = 0;
  private used = 0;

  constructor(private readonly budget: Budget) {
    this.slots = new Integers(budget);
  }

  /** The value, or `NONE`. */
  get(state: StateId, from: number, to: number): number {
    return this.used === 0 ? NONE : this.slots.data[this.find(state, from, to) + VALUE];
  }

  set(state: StateId, from: number, to: number, value: number): void {
    if (2 * this.used >= this.capacity) this.grow();
    const at = this.find(state, from, to);
    const { data } = this.slots;
    if (data[at + STATE] === NONE) this.used++;
    data[at + STATE] = state;
    data[at + FROM] = from;
    data[at + TO] = to;
    data[at + VALUE] = value;
  }

  clear(): void {
    this.slots.clear();
    this.capacity = 0;
    this.used = 0;
  }

  private find(state: StateId, from: number, to: number): number {
    const { data } = this.slots;
    const mask = this.capacity - 1;
    const hash = Math.imul(state, 0x2c1b3c6d) + Math.imul(from, 0x61c88647) + Math.imul(to, 0x297a2d39);
    for (let slot = hash >>> Math.clz32(mask); ; slot = (slot + 1) & mask) {
      const at = slot * SIZE;
      const found = data[at + STATE];
      if (found === NONE || (found === state && data[at + FROM] === from && data[at + TO] === to)) return at;
    }
  }

  private grow(): void {
    const old = this.slots;
    const { data, count } = old;
    if (count > 0) this.slots = new Integers(this.budget);
    this.capacity = Math.max(16, 4 * this.capacity);
    this.used = 0;
    this.slots.extend(this.capacity * SIZE, NONE);
    for (let at = 0; at < count; at += SIZE) {
      if (data[at + STATE] !== NONE) this.set(data[at + STATE], data[at + FROM], data[at + TO], data[at + VALUE]);
    }
    if (count > 0) old.release();
  }
}
