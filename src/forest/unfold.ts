import { LimitError } from "../limits/limit-error.js";
import { bansOf, cycleGuardOf, type Lineage } from "./cycle-guard.js";
import { restrict } from "./restrict.js";
import { type ForestStore, type NodeId, UNIT } from "./store.js";
import { StoreWriter } from "./store-writer.js";

/** How many packs unfolding may add, beyond a multiple of those that there are. */
const SPARE_PACKS = 2_000_000;
const GROWTH = 16;

/**
 * An acyclic forest of just the trees that `trees()` lists, with a version of each node for each set of bans. That is
 * exponential in the size of a cycle, as it must be: with heavy cycles, the heaviest such tree is a longest path.
 */
export function unfold(store: ForestStore): ForestStore {
  const guard = cycleGuardOf(store);
  const writer = new StoreWriter(store);
  const lineages: Lineage[] = [{ node: UNIT, parent: undefined }];
  const versions = new Map<string | NodeId, NodeId>([[UNIT, UNIT]]);
  const version = (node: NodeId, above?: Lineage): NodeId => {
    const lineage = { node, parent: above !== undefined && guard.binds(above.node, node) ? above : undefined };
    const key = lineage.parent === undefined ? node : versionKey(store, lineage);
    if (!versions.has(key)) {
      versions.set(key, writer.addNode(node));
      lineages.push(lineage);
    }
    return versions.get(key) as NodeId;
  };
  const maximum = SPARE_PACKS + GROWTH * store.packCount;
  const unfolded = writer.write(version(store.root), (_, node) => {
    const lineage = lineages[node];
    for (const pack of guard.options(lineage)) {
      writer.addPack(version(store.left(pack), lineage), version(store.right(pack), lineage));
    }
    if (writer.packCount <= maximum) return;
    const message =
      "Too many symbols lie on cycles heavier than 1 to find the heaviest tree without a repeat. " +
      "Lower the weights of the rules on those cycles.";
    throw new LimitError("cycles", maximum, message);
  });
  return restrict(unfolded);
}

function versionKey(store: ForestStore, lineage: Lineage): string {
  const { names, helpers } = bansOf(store, lineage);
  return JSON.stringify([lineage.node, [...names].sort(), [...helpers].sort()]);
}
