import { treeOf } from "../tree/build-tree.js";
import type { Tree } from "../tree/tree.js";
import { type Ambiguity, type AmbiguityOptions, findAmbiguities } from "./ambiguities.js";
import { describeCount } from "./ambiguity-text.js";
import { bestDerivation } from "./best-derivation.js";
import { type Count, countTrees, isAmbiguous } from "./count.js";
import { derivations } from "./derivations.js";
import { requireTrees } from "./forest-error.js";
import { type ForestNode, forestNodeOf } from "./forest-node.js";
import { rootGroup } from "./groups.js";
import { logTotal } from "./inside.js";
import { abridge } from "./node-text.js";
import { onlyDerivation } from "./only-derivation.js";
import { type WordReadings, wordReadings } from "./readings.js";
import type { ForestStore } from "./store.js";

/** All the parses of one input, with what they have in common stored once. A forest never changes. */
export class Forest {
  /** @internal */
  readonly store: ForestStore;

  /** @internal */
  constructor(store: ForestStore) {
    this.store = store;
  }

  /** The node at the top of every tree. Throws where no tree is left. */
  get root(): ForestNode {
    requireTrees(this.store);
    return forestNodeOf(this.store, rootGroup(this.store)[0]);
  }

  /** Whether it has more than one tree. */
  get isAmbiguous(): boolean {
    return isAmbiguous(this.store);
  }

  /** The number of trees: a `bigint`, or `Infinity` for a cyclic forest. */
  count(): Count {
    return countTrees(this.store);
  }

  /** Each tree once, lazily, in a fixed order. In a cyclic forest, those with no symbol below itself over one span. */
  *trees(): IterableIterator<Tree> {
    for (const derivation of derivations(this.store)) yield treeOf(derivation);
  }

  /** The heaviest of `trees()`; among equals the rule written first, then the longest first child. */
  tree(): Tree {
    return treeOf(bestDerivation(this.store));
  }

  /** The only tree. If there are several, throws an `AmbiguityError` that shows where they differ. */
  onlyTree(): Tree {
    return treeOf(onlyDerivation(this.store));
  }

  /** The natural log of the sum of all trees' weights: `Infinity` where it diverges. */
  logTotal(): number {
    return logTotal(this.store);
  }

  /** The nodes that can be derived in more than one way, widest first. */
  ambiguities(options: AmbiguityOptions = {}): Ambiguity[] {
    return findAmbiguities(this.store, options);
  }

  /** Each word with its readings, and the number of trees for each. */
  readings(): WordReadings[] {
    return wordReadings(this.store);
  }

  /** One line, such as `Forest of 2 trees for S 0..6 "John saw Mary with a telescope"`. */
  toString(): string {
    const trees = `Forest of ${describeCount(this.count())}`;
    return this.store.isEmpty ? trees : `${trees} for ${this.root} "${abridge(this.root.text)}"`;
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}
