import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/** The path of a program on the PATH. A test that lacks one fails, so that a check cannot go missing unnoticed. */
export function findProgram(name) {
  const path = (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);
  if (path === undefined) throw new Error(`This test needs ${name} on the PATH.`);
  return path;
}
