import { withNodes } from "../forest/narrowing/constrain.js";
import { type Expansion, expansionsOf, variantsOf } from "../forest/nodes/expansions.js";
import { type ForestStore, LEAF_NODE, type NodeId, type PackId, RULE_NODE, UNIT } from "../forest/store.js";
import type { Group } from "../forest/structure/groups.js";
import { isSpliced, isWritten, packsOf } from "../forest/structure/node-kinds.js";
import { restrict } from "../forest/structure/restrict.js";
import { StoreWriter } from "../forest/structure/store-writer.js";
import { isAmbiguous } from "../forest/sums/count.js";
import { treeOf } from "../tree/build-tree.js";
import type { Derivation } from "../tree/derivation.js";
import { descendants } from "../tree/walk.js";
import { groupAt, hasChildrenOf, placeKey, placeOf, samePlace } from "./places.js";

/** The forest of the trees that have a node, and derive it by the rule and the children of one alternative. */
export function chooseAlternative(store: ForestStore, group: Group, chosen: Expansion): ForestStore {
  const factors = new Set(variantsOf(store, group, chosen).flatMap((variant) => variant.factors));
  const fits = (node: NodeId) => node === UNIT || isSpliced(store, node) || factors.has(node);
  const isChosen = (pack: PackId) => fits(store.left(pack)) && fits(store.right(pack));

  // The pieces of the rule may serve other nodes too, so the node gets copies of its own, known here as `~piece`.
  const writer = new StoreWriter(store);
  const copies = new Map<number, NodeId>([[UNIT, UNIT]]);
  const isOwn = [false];
  const copy = (node: NodeId, isBelowChoice: boolean): NodeId => {
    const key = isBelowChoice && isSpliced(store, node) ? ~node : node;
    if (!copies.has(key)) {
      copies.set(key, writer.addNode(node));
      isOwn.push(key < 0 || group.includes(node));
    }
    return copies.get(key) as NodeId;
  };
  const narrowed = restrict(
    writer.write(copy(store.root, false), (original, node) => {
      for (const pack of packsOf(store, original)) {
        if (isOwn[node] && !isChosen(pack)) continue;
        writer.addPack(copy(store.left(pack), isOwn[node]), copy(store.right(pack), isOwn[node]));
      }
    }),
  );
  return withNodes(narrowed, groupAt(narrowed, placeOf(store, group[0])));
}

/** The forest of one of its trees, and of any other derivation that makes the same tree from the same rules. */
export function chooseTree(store: ForestStore, derivation: Derivation): ForestStore {
  const steps = new Set(derivation.steps);
  const parts = [...descendants(treeOf(derivation))];
  const nodes = parts.filter(({ isLeaf }) => !isLeaf);
  // A leaf stands in place of the node that its category names.
  const places = new Set(parts.map(placeKey));
  const isUsed = (node: NodeId): boolean => {
    if (store.kind(node) === RULE_NODE) return steps.has(store.label(node));
    if (store.kind(node) === LEAF_NODE) return steps.has(~store.label(node));
    return !isWritten(store, node) || places.has(placeKey(placeOf(store, node)));
  };
  let narrowed = restrict(store, (pack) => isUsed(store.left(pack)) && isUsed(store.right(pack)));
  // The same parts can still be put together in other ways.
  for (const node of nodes) {
    const group = isAmbiguous(narrowed) ? groupAt(narrowed, node) : [];
    const alternatives = group.length === 0 ? [] : [...expansionsOf(narrowed, group, true)];
    const own = alternatives.find((alternative) => hasChildrenOf(node, narrowed, alternative));
    const isOnce = nodes.filter((other) => samePlace(node, other)).length === 1;
    if (alternatives.length > 1 && own !== undefined && isOnce) narrowed = chooseAlternative(narrowed, group, own);
  }
  return narrowed;
}
