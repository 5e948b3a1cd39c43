import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe } from "vitest";

const SHARED = new URL("../../../shared/", import.meta.url);

/** The path of a file in the folder of outside grammars and test sets, which lies beside the checkout. */
export const sharedPath = (path) => fileURLToPath(new URL(path, SHARED));
export const readShared = (path) => readFileSync(sharedPath(path));
export const readSharedJSON = (path) => JSON.parse(readShared(path).toString());

/** A suite that needs `path` in that folder. Without it, the suite is skipped and says why. */
export function describeShared(path, name, suite) {
  if (existsSync(sharedPath(path))) return describe(name, suite);
  console.warn(`Skipping "${name}": ../shared/${path} is missing.`);
  return describe.skip(name, (test) => test(`needs ../shared/${path}`));
}
