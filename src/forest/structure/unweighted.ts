import { ForestStore } from "../store.js";
import { perStore } from "./per-store.js";

/** A store whose rules and tokens are taken to weigh 1, so that an analysis of weights treats all trees alike. */
export class UnweightedStore extends ForestStore {}

/** The same nodes and packs, without their weights. */
export const unweighted = perStore(
  ({ nodes, packs, root, legend, leaves }): ForestStore => new UnweightedStore(nodes, packs, root, legend, leaves),
);
