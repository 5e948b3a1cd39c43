import { NONE } from "../../grammar/plain-grammar.js";

/** Numbers grouped by a key, in two flat arrays: those of key k are `members[first[k]]` up to `members[first[k + 1]]`. */
export interface Groups {
  readonly first: Int32Array;
  readonly members: Int32Array;
}

/** Groups the indices of `keys` by their key, in rising order, and leaves out those whose key is `NONE`. */
export function groupIndices(keys: Int32Array, keyCount: number): Groups {
  const first = new Int32Array(keyCount + 1);
  for (let index = 0; index < keys.length; index++) if (keys[index] !== NONE) first[keys[index]]++;
  for (let key = 1; key <= keyCount; key++) first[key] += first[key - 1];
  const members = new Int32Array(first[keyCount]);
  for (let index = keys.length - 1; index >= 0; index--) {
    if (keys[index] !== NONE) members[--first[keys[index]]] = index;
  }
  return { first, members };
}

/** The members of one group. Hot loops index the arrays instead. */
export function membersOf({ first, members }: Groups, key: number): Int32Array {
  return members.subarray(first[key], first[key + 1]);
}
