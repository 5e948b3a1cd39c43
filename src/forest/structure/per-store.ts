import type { ForestStore } from "../store.js";

/** Makes an analysis run once for each store. A store never changes, so the result holds for as long as it lives. */
export function perStore<T>(analyse: (store: ForestStore) => T): (store: ForestStore) => T {
  const results = new WeakMap<ForestStore, T>();
  return (store) => {
    if (!results.has(store)) results.set(store, analyse(store));
    return results.get(store) as T;
  };
}
