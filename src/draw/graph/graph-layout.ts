import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel } from "@dagrejs/dagre";
import { type Box, boxAround, largest, type Point } from "../geometry.js";
import type { Size } from "../span-shapes.js";
import { LANE_GAP, lanesOf, routeBypasses, TRACK_GAP } from "./bypasses.js";
import type { GraphPicture } from "./graph-picture.js";

export interface EdgeRoute {
  /** From its start to its end. A loop has none. */
  readonly points: readonly Point[];
  readonly label?: Point;
}

export interface GraphLayout extends Size {
  readonly nodes: readonly Box[];
  readonly frames: readonly Box[];
  readonly edges: readonly EdgeRoute[];
}

/** A picture and the sizes of its texts. */
export interface MeasuredGraph extends GraphPicture {
  readonly nodeSizes: readonly Size[];
  readonly labelSizes: readonly Size[];
}

type Layered = Graph<GraphLabel, NodeLabel, EdgeLabel>;

const FRAME_PADDING = 10;
const FRAME_GAP = 12;
/** A graph that would be wider is turned to run from left to right. */
const WIDEST = 1100;

/** Has dagre arrange each group, sets the groups side by side, and leads the bypasses round them. */
export function layOutGraph(picture: MeasuredGraph): GraphLayout {
  const nodes: Box[] = [];
  const frames: Box[] = [];
  const edges: EdgeRoute[] = picture.edges.map(() => ({ points: [] }));
  const top = LANE_GAP * lanesOf(picture, "above").length;
  let [left, bottom] = [0, 0];
  for (const group of new Set(picture.nodes.map((node) => node.group))) {
    const members = [...picture.nodes.keys()].filter((node) => picture.nodes[node].group === group);
    const graph = group === undefined ? arrangeAlone(picture, members) : arrangeInFrame(picture, members);
    const moved = ({ x = 0, y = 0 }: Partial<Point>): Point => ({ x: x + left, y: y + top });
    for (const node of members) {
      nodes[node] = boxAround(
        moved(graph.node(`n${node}`)),
        picture.nodeSizes[node].width,
        picture.nodeSizes[node].height,
      );
    }
    for (const edge of graph.edges()) {
      edges[Number(edge.name)] = { points: (graph.edge(edge).points ?? []).map(moved), label: moved(graph.edge(edge)) };
    }
    const { width = 0, height = 0 } = graph.graph();
    if (group !== undefined) frames.push({ left, top, right: left + width, bottom: top + height });
    left += width + FRAME_GAP;
    bottom = Math.max(bottom, top + height);
  }
  for (const [edge, points] of routeBypasses(picture, nodes, { above: top, below: bottom })) edges[edge] = { points };
  return {
    width: left - FRAME_GAP,
    height: bottom + LANE_GAP * lanesOf(picture, "below").length,
    nodes,
    frames,
    edges,
  };
}

function arrangeAlone(picture: MeasuredGraph, members: readonly number[]): Layered {
  const upright = arrange(picture, members, { nodesep: 28, edgesep: 12, ranksep: 40, marginx: 12 });
  if ((upright.graph().width ?? 0) <= WIDEST) return upright;
  const graph = arrange(picture, members, { nodesep: 8, edgesep: 6, ranksep: 110, marginx: 12, rankdir: "LR" });
  // Dagre aims edges at the middles of nodes, which in a tall column leads them behind the neighbours.
  for (const edge of graph.edges()) {
    const inner = graph.edge(edge).points?.slice(1, -1) ?? [];
    const [start, end] = [sideOf(graph.node(edge.v), inner[0]), sideOf(graph.node(edge.w), inner[inner.length - 1])];
    graph.edge(edge).points = [...start, ...(inner.length > 1 ? inner.slice(1, -1) : []), ...end.reverse()];
  }
  return graph;
}

/** The side of a node that faces a point, and the place level with it from which to turn towards that point. */
function sideOf({ x = 0, y = 0, width }: NodeLabel, towards: Point): Point[] {
  return [
    { x: x + (Math.sign(towards.x - x) * width) / 2, y },
    { x: towards.x, y },
  ];
}

/** A first try shows how many bypasses start or end in one column, and so how much room they need beside it. */
function arrangeInFrame(picture: MeasuredGraph, members: readonly number[]): Layered {
  const trial = arrange(picture, members, {});
  const ends = new Map<number | undefined, number>();
  for (const { from, to, style } of picture.edges) {
    const node: NodeLabel | undefined = style.bypass && trial.node(`n${style.bypass === "above" ? from : to}`);
    if (node !== undefined) ends.set(node.x, (ends.get(node.x) ?? 0) + 1);
  }
  const room = FRAME_PADDING + TRACK_GAP * largest([...ends.values()].map((count) => Math.max(1, count - 1)));
  return arrange(picture, members, { nodesep: room + 6, ranksep: 28, marginx: room, marginy: FRAME_PADDING });
}

/** Keys are numbers with a prefix, so that no name can confuse dagre. */
function arrange(picture: MeasuredGraph, members: readonly number[], settings: GraphLabel): Layered {
  const graph: Layered = new Graph({ multigraph: true });
  graph.setGraph(settings);
  for (const node of members) graph.setNode(`n${node}`, { ...picture.nodeSizes[node] });
  for (const [edge, { from, to, style }] of picture.edges.entries()) {
    if (from === to || style.bypass !== undefined || !graph.hasNode(`n${from}`)) continue;
    graph.setEdge(
      `n${from}`,
      `n${to}`,
      { ...picture.labelSizes[edge], weight: style.weight, labelpos: "c" },
      `${edge}`,
    );
  }
  // A group's rules are to stand in the order in which they were written.
  layout(graph, { disableOptimalOrderHeuristic: picture.nodes[members[0]].group !== undefined });
  return graph;
}
