const BYTES = Int32Array.BYTES_PER_ELEMENT;
const SLAB_LENGTH = 1 << 13;
/** A longer array gets a buffer of its own. */
export const LONGEST_ON_SLAB = SLAB_LENGTH / 16;

let slab = new ArrayBuffer(0);
let used = SLAB_LENGTH;

/** A new array. A buffer of its own costs more than parsing a short sentence, so short ones are cut from a common slab. */
export function zeros(length: number): Int32Array {
  if (length === 0 || length > LONGEST_ON_SLAB) return new Int32Array(length);
  if (used + length > SLAB_LENGTH) {
    slab = new ArrayBuffer(SLAB_LENGTH * BYTES);
    used = 0;
  }
  used += length;
  return new Int32Array(slab, (used - length) * BYTES, length);
}
