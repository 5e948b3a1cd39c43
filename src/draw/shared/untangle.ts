import { type Box, cross, type Point, passesThrough } from "../geometry.js";
import type { SharedLayout } from "./shared-layout.js";

interface Line {
  readonly node: number;
  readonly branch: number;
  readonly child: number;
  start: Point;
  end: Point;
}

/** The search compares each edge with every other, so a larger picture is left as it is. */
const MOST_LINES = 400;
const PASSES = 5;
const SHIFTS = [6, 14, 26, 44, 70].flatMap((shift) => [shift, -shift]);

// What each blemish costs.
const THROUGH_LABEL = 5;
const CROSSING = 1;
/** For each pixel that a node is off the middle of its children. Over an only child that is more glaring. */
const OFF_CENTRE = 0.018;
const OFF_ONLY_CHILD = 0.08;
const OFF_WORD = 1;
/** An edge that passes a label by less than this seems to touch it. */
const CLEARANCE = 3;

/** Moves nodes sideways and swaps forks for as long as that takes straight edges off labels and off each other. */
export function untangle(layout: SharedLayout): void {
  const lines = layout.nodes.flatMap(({ branches }, node) =>
    branches.flatMap(({ children }, branch) =>
      children
        .filter((child) => !layout.levels.closesCycle(node, child))
        .map((child) => ({ node, branch, child, start: layout.fork(node, branch), end: layout.top(child) })),
    ),
  );
  if (lines.length > MOST_LINES) return;
  const search = new Search(layout, lines);
  const movable = layout.levels.upwards.filter((node) => layout.placer.rows[node] > 0);
  for (let pass = 0; pass < PASSES; pass++) {
    if (movable.filter((node) => search.improve(node)).length === 0) return;
  }
}

class Search {
  private readonly boxes: Box[] = [];

  constructor(
    private readonly layout: SharedLayout,
    private readonly lines: readonly Line[],
  ) {
    for (const node of layout.nodes.keys()) this.follow(node, []);
  }

  /** Whether it found a better place for the node or its forks. */
  improve(node: number): boolean {
    const { placer, forkPlaces } = this.layout;
    const touching = this.lines.filter((line) => line.node === node || line.child === node);
    const before = this.cost(node, touching);
    let least = before;
    const attempt = (change: () => void, undo: () => void) => {
      change();
      this.follow(node, touching);
      const cost = this.cost(node, touching);
      if (cost < least) least = cost;
      else undo();
    };
    const origin = placer.centres[node];
    for (const centre of [placer.wantedCentre(node), ...SHIFTS.map((shift) => origin + shift)]) {
      const best = placer.centres[node];
      if (placer.fits(node, centre))
        attempt(
          () => placer.move(node, centre),
          () => placer.move(node, best),
        );
    }
    const places = forkPlaces[node];
    for (let place = 1; place < places.length && !this.layout.loops(node); place++) {
      const [one, other] = [places.indexOf(place - 1), places.indexOf(place)];
      const swap = () => {
        [places[one], places[other]] = [places[other], places[one]];
      };
      attempt(swap, swap);
    }
    this.follow(node, touching);
    return least < before;
  }

  private follow(node: number, touching: readonly Line[]): void {
    const box = this.layout.outline(node);
    this.boxes[node] = { ...box, left: box.left - CLEARANCE, right: box.right + CLEARANCE };
    for (const line of touching) {
      line.start = this.layout.fork(line.node, line.branch);
      line.end = this.layout.top(line.child);
    }
  }

  /** All the blemishes that depend on where the node is. */
  private cost(node: number, touching: readonly Line[]): number {
    let cost = 0;
    for (const moved of new Set([node, ...touching.map((line) => line.node)])) cost += this.imbalance(moved);
    for (const { start, end } of this.lines) if (passesThrough(start, end, this.boxes[node])) cost += THROUGH_LABEL;
    for (const { start, end } of touching) {
      for (const box of this.boxes) if (passesThrough(start, end, box)) cost += THROUGH_LABEL;
      for (const other of this.lines) if (cross(start, end, other.start, other.end)) cost += CROSSING;
    }
    return cost;
  }

  private imbalance(node: number): number {
    const { placer, nodes } = this.layout;
    const [first, second] = nodes[node].branches;
    const offset = Math.abs(placer.centres[node] - placer.wantedCentre(node));
    if (second !== undefined || first.children.length > 1) return offset * OFF_CENTRE;
    return offset * (placer.rows[first.children[0]] === 0 ? OFF_WORD : OFF_ONLY_CHILD);
  }
}
