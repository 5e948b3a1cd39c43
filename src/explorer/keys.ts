import type { Place } from "../forest/narrowing/locate.js";
import type { Exploration } from "./exploration.js";
import { placeKey, samePlace } from "./places.js";

/** The line at the foot of the page. */
export const KEY_HELP =
  "Keys: ← → tree · ↑ ↓ span · [ ] node of the tree · K keep · X rule out · 1–9 choose · Y N answer · T keep the tree · U undo · C copy";

/** The keys that press a button, by that button's name. */
const BUTTONS = new Map([
  ["arrowleft", "previous"],
  ["arrowright", "next"],
  ["k", "keep"],
  ["x", "rule-out"],
  ["y", "yes"],
  ["n", "no"],
  ["t", "keep-tree"],
  ["u", "undo"],
  ["c", "copy"],
]);

/** The name of the button that a key presses. */
export function buttonFor({ key, ctrlKey, metaKey, altKey }: KeyboardEvent): string | undefined {
  if (ctrlKey || metaKey || altKey) return key === "z" && !altKey ? "undo" : undefined;
  return /^[1-9]$/.test(key) ? `choose ${Number(key) - 1}` : BUTTONS.get(key.toLowerCase());
}

/** The place that a key moves the selection to. */
export function placeFor({ key }: KeyboardEvent, { ambiguities, tree, selected }: Exploration): Place | undefined {
  if (key === "ArrowDown" || key === "ArrowUp") return neighbour(ambiguities, selected, key === "ArrowDown" ? 1 : -1);
  if (key !== "[" && key !== "]") return undefined;
  const labelled = tree.findAll((node) => !node.isLeaf || node.showsName);
  const places = new Map(labelled.map((node) => [placeKey(node), node]));
  return neighbour([...places.values()], selected, key === "]" ? 1 : -1);
}

function neighbour(places: readonly Place[], selected: Place | undefined, step: number): Place | undefined {
  const at = places.findIndex((place) => samePlace(place, selected));
  return at < 0 ? places.at(0) : places.at((at + step) % places.length);
}
