import { hasPacks } from "./node-kinds.js";
import { visitUpwards } from "./schedule.js";
import { type ForestStore, type NodeId, type PackId, UNIT } from "./store.js";
import { emptyStore, StoreWriter } from "./store-writer.js";

export type PackTest = (pack: PackId, node: NodeId) => boolean;

/** What the root reaches by the packs that pass. Each node that it reaches must keep a finite derivation. */
export function copyPacks(store: ForestStore, keeps: PackTest): ForestStore {
  if (store.isEmpty) return store;
  const writer = new StoreWriter(store);
  const copies = new Int32Array(store.nodeCount);
  const copy = (node: NodeId): NodeId => {
    if (node !== UNIT && copies[node] === UNIT) copies[node] = writer.addNode(node);
    return copies[node];
  };
  return writer.write(copy(store.root), (node) => {
    for (let pack = store.firstPack(node), end = store.endPack(node); pack < end; pack++) {
      if (keeps(pack, node)) writer.addPack(copy(store.left(pack)), copy(store.right(pack)));
    }
  });
}

/** The forest of the trees that use only packs that pass. It also trims a store whose nodes may derive nothing. */
export function restrict(store: ForestStore, keeps: PackTest = () => true): ForestStore {
  if (store.isEmpty) return store;
  const alive = new Uint8Array(store.nodeCount);
  const survives: PackTest = (pack, node) =>
    alive[store.left(pack)] === 1 && alive[store.right(pack)] === 1 && keeps(pack, node);
  markLeast(store, alive, (node) => !hasPacks(store, node) || somePack(store, node, survives));
  return alive[store.root] === 1 ? copyPacks(store, survives) : emptyStore(store);
}

/** Marks the least set of nodes that is closed under `holds`, which may look at the marks of a node's children. */
export function markLeast(store: ForestStore, marks: Uint8Array, holds: (node: NodeId) => boolean): void {
  const mark = (node: NodeId): boolean => {
    if (marks[node] === 1 || !holds(node)) return false;
    marks[node] = 1;
    return true;
  };
  visitUpwards(store, { node: mark, cycle: (members) => untilStable(members, mark) });
}

/** Sweeps over the nodes until `update` reports no change. */
export function untilStable(nodes: Iterable<NodeId>, update: (node: NodeId) => boolean): void {
  for (let changed = true; changed; ) {
    changed = false;
    for (const node of nodes) if (update(node)) changed = true;
  }
}

export function somePack(store: ForestStore, node: NodeId, test: PackTest): boolean {
  for (let pack = store.firstPack(node), end = store.endPack(node); pack < end; pack++) {
    if (test(pack, node)) return true;
  }
  return false;
}
