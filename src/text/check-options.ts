import { UsageError } from "./errors.js";
import { didYouMean } from "./nearest.js";

/** Refuses an option that does not exist, since a misspelt one would be ignored in silence. */
export function checkOptionNames(owner: string, options: object, names: readonly string[]): void {
  if (typeof options !== "object" || options === null) {
    throw new UsageError(`${owner} takes its options as an object, with any of ${names.join(", ")}.`);
  }
  for (const name in options) {
    if (names.includes(name)) continue;
    throw new UsageError(
      `${owner} has no option "${name}".${didYouMean(name, names) || ` It takes ${names.join(", ")}.`}`,
    );
  }
}

/** Whether it is an object that a loop can run over. A string is not, since one in place of a list is a mistake. */
export function isIterable(value: unknown): value is Iterable<unknown> {
  return typeof value === "object" && value !== null && Symbol.iterator in value;
}
