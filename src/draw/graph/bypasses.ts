import type { Box, Point } from "../geometry.js";
import type { Bypass, GraphPicture } from "./graph-picture.js";

export const LANE_GAP = 11;
export const TRACK_GAP = 8;
/** A node can have an edge to each side of the picture, and they must not meet. */
const PORT_OFFSET = 5;

interface Wire {
  readonly edge: number;
  readonly side: Bypass;
  /** The node whose lane it shares with others, and the node at its other end. */
  readonly hub: number;
  readonly spoke: number;
}

function wiresOf({ edges }: GraphPicture): Wire[] {
  return edges.flatMap(({ from, to, style: { bypass: side } }, edge) => {
    if (side === undefined) return [];
    return side === "above" ? { edge, side, hub: to, spoke: from } : { edge, side, hub: from, spoke: to };
  });
}

/** The nodes that have a lane on one side of the picture. */
export function lanesOf(picture: GraphPicture, side: Bypass): number[] {
  return [...new Set(wiresOf(picture).flatMap((wire) => (wire.side === side ? wire.hub : [])))];
}

/** The corners of each bypass: out of the side of a node, along a free track to its lane, and on to the lane's node. */
export function routeBypasses(picture: GraphPicture, nodes: readonly Box[], rims: Record<Bypass, number>) {
  const lanes = { above: lanesOf(picture, "above"), below: lanesOf(picture, "below") };
  const taken = [...nodes];
  const routes = new Map<number, Point[]>();
  // The shortest take the nearest tracks, so that they nest rather than cross.
  const length = ({ side, spoke }: Wire) => Math.abs(nodes[spoke].top - rims[side]);
  for (const { edge, side, hub, spoke } of wiresOf(picture).sort((one, other) => length(one) - length(other))) {
    const outwards = side === "above" ? -1 : 1;
    const lane = rims[side] + outwards * LANE_GAP * (lanes[side].indexOf(hub) + 1);
    const port = (nodes[spoke].top + nodes[spoke].bottom) / 2 + outwards * PORT_OFFSET;
    const [top, bottom] = [Math.min(lane, port), Math.max(lane, port)];
    const home = nodes[picture.nodes.findIndex(({ group }) => group === picture.nodes[spoke].group)];
    const goesLeft = middleOf(nodes[spoke]) < middleOf(home) - 1;
    const start = goesLeft ? nodes[spoke].left : nodes[spoke].right;
    const inTheWay = taken.filter((box) => box.top < bottom && box.bottom > top);
    const isFree = (x: number) => inTheWay.every((box) => x <= box.left - TRACK_GAP || x >= box.right + TRACK_GAP);
    let track = start + (goesLeft ? -1 : 1) * (TRACK_GAP + 4);
    while (!isFree(track)) track += goesLeft ? -1 : 1;
    taken.push({ left: track, right: track, top, bottom });
    const points = [
      { x: start, y: port },
      { x: track, y: port },
      { x: track, y: lane },
      { x: middleOf(nodes[hub]), y: lane },
      { x: middleOf(nodes[hub]), y: side === "above" ? nodes[hub].top : nodes[hub].bottom },
    ];
    routes.set(edge, side === "above" ? points : points.reverse());
  }
  return routes;
}

function middleOf({ left, right }: Box): number {
  return (left + right) / 2;
}
