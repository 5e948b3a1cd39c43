import { type Box, largest, type Point } from "../geometry.js";
import type { Size } from "../span-shapes.js";
import { type Arrangement, arrangeGroup, type EdgeRoute, type MeasuredGraph, type Members, WIDEST } from "./arrange.js";
import { type Band, Bypasses } from "./bypasses.js";
import type { GraphPicture } from "./graph-picture.js";

/** The places of a picture's nodes and edges, by their indexes, and of its groups' frames. */
export interface GraphLayout extends Size {
  readonly nodes: readonly Box[];
  readonly frames: readonly Box[];
  readonly edges: readonly EdgeRoute[];
}

/** A group, and how far from the left of its band it stands. */
interface Placed extends Arrangement {
  readonly left: number;
}

const FRAME_GAP = 12;

/** Sets the groups side by side in as many bands as they need, and leads the bypasses round them. */
export function layOutGraph(picture: MeasuredGraph): GraphLayout {
  const rows = breakIntoRows(groupsOf(picture).map((members) => arrangeGroup(picture, members)));
  const bypasses = new Bypasses(picture, rows.map(bandOf));
  const nodes: Box[] = [];
  const frames: Box[] = [];
  const edges: EdgeRoute[] = picture.edges.map(() => ({ points: [] }));
  for (const [band, row] of rows.entries()) {
    for (const group of row) {
      const corner = { x: bypasses.left + group.left, y: bypasses.tops[band] };
      const moved = ({ x, y }: Point): Point => ({ x: x + corner.x, y: y + corner.y });
      for (const [node, box] of group.nodes) nodes[node] = shifted(box, corner);
      for (const [edge, { points, label }] of group.edges) {
        edges[edge] = { points: points.map(moved), label: label && moved(label) };
      }
      frames.push(shifted({ left: 0, top: 0, right: group.width, bottom: group.height }, corner));
    }
  }
  for (const [edge, points] of bypasses.routes()) edges[edge] = { points };
  const isFramed = picture.nodes[0].group !== undefined;
  return { width: bypasses.width, height: bypasses.height, nodes, frames: isFramed ? frames : [], edges };
}

function groupsOf({ nodes, edges }: GraphPicture): Members[] {
  const groups = new Map(nodes.map(({ group }): [string | undefined, Members] => [group, { nodes: [], edges: [] }]));
  for (const [node, { group }] of nodes.entries()) groups.get(group)?.nodes.push(node);
  for (const [edge, { from, to, style }] of edges.entries()) {
    groups.get(nodes[style.bypass === "below" ? to : from].group)?.edges.push(edge);
  }
  return [...groups.values()];
}

/** Each group goes in the last row or the one before it, if there is room, so that it stays near those before it. */
function breakIntoRows(groups: readonly Arrangement[]): Placed[][] {
  const rows: Placed[][] = [];
  const endOf = (row: readonly Placed[]) => row[row.length - 1].left + row[row.length - 1].width + FRAME_GAP;
  for (const group of groups) {
    const row = rows.slice(-2).find((open) => endOf(open) + group.width <= WIDEST);
    if (row === undefined) rows.push([{ ...group, left: 0 }]);
    else row.push({ ...group, left: endOf(row) });
  }
  return rows;
}

function bandOf(row: readonly Placed[]): Band {
  const boxes = row.flatMap(({ nodes, left }) =>
    Array.from(nodes, ([node, box]): [number, Box] => [node, shifted(box, { x: left, y: 0 })]),
  );
  return {
    nodes: new Map(boxes),
    width: largest(row.map(({ left, width }) => left + width)),
    height: largest(row.map(({ height }) => height)),
  };
}

function shifted({ left, top, right, bottom }: Box, { x, y }: Point): Box {
  return { left: left + x, top: top + y, right: right + x, bottom: bottom + y };
}
