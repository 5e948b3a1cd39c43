import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll } from "vitest";

/** A folder that is removed after the suite. `file(name, contents)` gives a path in it, and writes any contents there. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "earleywood-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  function file(name, contents) {
    const path = join(folder, name);
    if (contents === undefined) return path;
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, contents);
    return path;
  }
  return { folder, file };
}

export async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}
