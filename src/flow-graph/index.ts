export { GrammarFlowGraph } from "./grammar-flow-graph.js";
export type { Edge, EdgeKind, Vertex } from "./vertex.js";
