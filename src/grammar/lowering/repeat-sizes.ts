import { allParts } from "../expression.js";
import { checkLimit } from "../grammar-limits.js";
import type { DistinctRule } from "./distinct-rules.js";

/** The rules and symbols that lowering makes for each count between a repeat's `min` and `max`. */
const SIZE_OF_LINK = 5;

/** Refuses at once the few lines whose counts alone would pass the limit, after seconds of spelling them out. */
export function checkRepeatSizes(rules: readonly DistinctRule[]): void {
  let size = 0;
  for (const { definition, rhs } of rules) {
    if (rhs !== undefined) continue;
    for (const part of allParts(definition.items)) {
      if (part.type !== "repeat") continue;
      size += part.min + (Number.isFinite(part.max) ? SIZE_OF_LINK * (part.max - part.min) : 0);
    }
    checkLimit("grammarSize", size, definition.place);
  }
}
