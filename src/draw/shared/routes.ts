import { type Box, between, type Curve, contains, type Point, pointOn } from "../geometry.js";

/** How far the control points of a detour may lie to the side, the nearest first. */
const BENDS = [16, 32, 50, 72, 100, 140].flatMap((bend) => [bend, -bend]);
const SAMPLE_DISTANCE = 5;
const MOST_SAMPLES = 120;

/** A line from one point down to another, bent as little as will keep it clear of the boxes, within a width. */
export function routeBetween(start: Point, end: Point, obstacles: readonly Box[], width: number): Curve {
  const reach = BENDS[BENDS.length - 2];
  const [left, right] = [Math.min(start.x, end.x) - reach, Math.max(start.x, end.x) + reach];
  const near = obstacles.filter(
    (box) => box.bottom > start.y && box.top < end.y && box.right > left && box.left < right,
  );
  const samples = Math.min(MOST_SAMPLES, Math.ceil(Math.hypot(end.x - start.x, end.y - start.y) / SAMPLE_DISTANCE));
  let best = bent(start, end, 0, 0);
  let fewest = hits(best, near, samples, Infinity);
  for (const bend of BENDS) {
    if (fewest === 0) break;
    for (const curve of [bent(start, end, bend, bend), bent(start, end, bend, 0), bent(start, end, 0, bend)]) {
      if (curve.some(({ x }) => x < 0 || x > width)) continue;
      const found = hits(curve, near, samples, fewest);
      if (found < fewest) [best, fewest] = [curve, found];
    }
  }
  return best;
}

function bent(start: Point, end: Point, early: number, late: number): Curve {
  const [first, second] = [between(start, end, 1 / 3), between(start, end, 2 / 3)];
  return [start, { x: first.x + early, y: first.y }, { x: second.x + late, y: second.y }, end];
}

/** Counting stops at `enough`. */
function hits(curve: Curve, boxes: readonly Box[], samples: number, enough: number): number {
  let found = 0;
  for (let sample = 1; sample < samples && found < enough && boxes.length > 0; sample++) {
    const point = pointOn(curve, sample / samples);
    if (boxes.some((box) => contains(box, point))) found++;
  }
  return found;
}
