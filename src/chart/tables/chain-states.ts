import { findComponents } from "../../collections/components.js";
import { NONE, type SymbolId } from "../../grammar/plain-grammar.js";
import type { StateId, States } from "./states.js";
import { NULLABLE, type SymbolTraits } from "./symbol-traits.js";

/** Where Leo's chains can run in a grammar. */
export interface ChainStates {
  /** 1 for each state that a chain may skip. */
  readonly marks: Uint8Array;
  /** A number for each symbol, which all the symbols of a chain share. */
  readonly groups: Int32Array;
}

/**
 * Marks the states `A => α B . γ` that Leo's chains may skip. An entry there can do nothing but end A, because γ
 * derives only the empty string and no other rule goes on from it. And A is right recursive through B: other chains
 * are no longer than the grammar is deep, so they are not worth skipping.
 */
export function findChainStates(states: States, { emptiness, solid }: SymbolTraits): ChainStates {
  const { firstChild, symbolBefore, lhs } = states;
  const closing = new Uint8Array(states.count);
  const candidates: StateId[] = [];
  const rightCorners: (SymbolId[] | undefined)[] = new Array(states.symbolCount);
  // Children have higher numbers than their parents, so they are decided first.
  for (let state = states.count - 1; state >= states.firstItem; state--) {
    const child = firstChild[state];
    const children = firstChild[state + 1] - child;
    if (children !== (states.exitsAt(state) ? 0 : 1) || symbolBefore[state] === NONE) continue;
    if (children === 1) {
      const tail = symbolBefore[child];
      if (closing[child] === 0 || emptiness[tail] !== NULLABLE || solid[tail] === 1) continue;
    }
    closing[state] = 1;
    candidates.push(state);
    const corners = rightCorners[lhs[state]] ?? [];
    corners.push(symbolBefore[state]);
    rightCorners[lhs[state]] = corners;
  }
  const { component } = findComponents(rightCorners);
  for (const state of candidates) if (component[lhs[state]] !== component[symbolBefore[state]]) closing[state] = 0;
  return { marks: closing, groups: component };
}
