// `factory/` builds a store from a chart, and `Forest` hands each question about it to one of these folders. Each
// imports only from those above it.
//
//   structure/  what a node is, the order of nodes and packs, and copying a store
//   sums/       the fold, counts, and inside, outside and heaviest weights
//   trees/      choosing derivations: all, by index, the best, at random
//   narrowing/  require, forbid and prune
//   nodes/      the nodes and alternatives that users walk, and their shares of the trees
//   ambiguity/  reports, readings and questions
//   json/       the saved form
//   pictures/   descriptions for `draw/`

export type { Ambiguity, AmbiguityOptions, Attachment } from "./ambiguity/ambiguities.js";
export type { AmbiguityKind } from "./ambiguity/ambiguity-kind.js";
export { AmbiguityError } from "./ambiguity/only-derivation.js";
export type { Question, QuestionOptions } from "./ambiguity/questions.js";
export type { Reading, WordReadings } from "./ambiguity/readings.js";
export { Forest, type WeightedTree } from "./forest.js";
export { ForestError } from "./forest-error.js";
export type { ForestJSON } from "./json/format.js";
export type { Place } from "./narrowing/locate.js";
export type { BinarisedNode, PackedNode } from "./nodes/binarised-node.js";
export type { Alternative, ForestNode } from "./nodes/forest-node.js";
export type { ForestPictureOptions } from "./pictures/describe-forest.js";
export type { ForestGraphOptions } from "./pictures/forest-graph.js";
export type { ExplorerOptions } from "./pictures/forest-page.js";
export type { Count } from "./sums/count.js";
export type { LeafUse, RuleUse, Semiring } from "./sums/fold.js";
export type { SampleOptions } from "./trees/sample.js";
