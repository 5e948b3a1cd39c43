export type { Ambiguity, AmbiguityOptions, Attachment } from "./ambiguities.js";
export type { AmbiguityKind } from "./ambiguity-kind.js";
export type { BinarisedNode, PackedNode } from "./binarised-node.js";
export type { Count } from "./count.js";
export { Forest } from "./forest.js";
export { ForestError } from "./forest-error.js";
export type { Alternative, ForestNode } from "./forest-node.js";
export { AmbiguityError } from "./only-derivation.js";
export type { Reading, WordReadings } from "./readings.js";
