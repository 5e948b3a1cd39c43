import { Graph, layout } from "@dagrejs/dagre";
import type { Point } from "../geometry.js";
import type { Size } from "../span-shapes.js";

// Dagre's own typings import each other without extensions, which under NodeNext silently makes them all `any`.
// These are the parts that we use.

/** The direction and the spacing of a layout. */
export interface Settings {
  readonly rankdir?: "LR";
  readonly nodesep: number;
  readonly edgesep?: number;
  readonly ranksep: number;
  readonly marginx: number;
  readonly marginy?: number;
}

/** A node to lay out. The layout adds its centre. */
export type NodeLabel = Size & Partial<Point>;

/** An edge, with the size of its label. The layout adds its points and, unless that size is 0, the label's centre. */
export interface EdgeLabel extends Size, Partial<Point> {
  readonly weight: number;
  readonly labelpos: "c";
  points?: Point[];
}

interface Edge {
  readonly v: string;
  readonly w: string;
  readonly name: string;
}

/** A graph as dagre takes it. */
export interface Layered {
  setGraph(settings: Settings): void;
  setNode(key: string, label: NodeLabel): void;
  setEdge(from: string, to: string, label: EdgeLabel, name: string): void;
  graph(): Partial<Size>;
  node(key: string): NodeLabel;
  edge(edge: Edge): EdgeLabel;
  edges(): Edge[];
}

/** An empty graph, in which two nodes may have several edges. */
export function newGraph(): Layered {
  return new Graph({ multigraph: true });
}

/** With `keepsOrder`, the nodes of a layer stand in the order of the edges that lead to them. */
export function layOut(graph: Layered, keepsOrder: boolean): void {
  layout(graph, { disableOptimalOrderHeuristic: keepsOrder });
}
