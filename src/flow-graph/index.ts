export { GrammarFlowGraph } from "./grammar-flow-graph.js";
export type { VertexGraph } from "./pictures/flow-graph-pictures.js";
export type { Edge, EdgeKind, Vertex } from "./vertex.js";
