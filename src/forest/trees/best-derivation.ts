import type { Derivation } from "../../tree/derivation.js";
import { ForestError, requireTrees } from "../forest-error.js";
import type { ForestStore } from "../store.js";
import { groupsOf } from "../structure/groups.js";
import { firstPacks } from "../structure/pack-order.js";
import { nestsInItself } from "../structure/recurrence.js";
import { copyPacks } from "../structure/restrict.js";
import { isCyclic, scheduleOf } from "../structure/schedule.js";
import { heaviestWeights, outweighs } from "../sums/heaviest.js";
import { derivations, deriveBy, soleDerivation } from "./derivations.js";
import { unfold } from "./unfold.js";

/** The heaviest derivation of `trees()`; among equals the rule written first, then the longest first child. */
export function bestDerivation(store: ForestStore): Derivation {
  requireTrees(store);
  const best = soleDerivation(store) ?? firstHeaviest(store) ?? firstHeaviest(unfold(store));
  if (best !== undefined) return best;
  throw new ForestError("In every tree that is left, a symbol stands below itself over the same span. Use best(1).");
}

/** There is none if the heaviest derivations all go round a cycle. */
export function firstHeaviest(store: ForestStore): Derivation | undefined {
  if (store.isEmpty || heaviestWeights(store)[store.root] === Infinity) return undefined;
  const ties = heaviestOnly(store);
  if (isCyclic(ties)) return derivations(ties).next().value;
  if (isCyclic(store) && [...groupsOf(ties).values()].some((group) => nestsInItself(ties, group))) return undefined;
  const firsts = firstPacks(ties);
  return deriveBy(ties, (node) => firsts[node]);
}

/** The forest of the derivations that weigh as much as the heaviest. */
function heaviestOnly(store: ForestStore): ForestStore {
  const weights = heaviestWeights(store);
  // Where the heaviest weighs nothing, so does every other.
  if (weights[store.root] === -Infinity) return store;
  if (scheduleOf(store).order.every((node) => weights[node] === 0)) return store;
  return copyPacks(store, (pack, node) => {
    const weight = weights[store.left(pack)] + weights[store.right(pack)];
    return weight > -Infinity && !outweighs(weights[node], weight);
  });
}
