import { readdirSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { scratchFolder } from "../node/scratch.js";
import { build, ROOT, runNode } from "../package/built.js";

// A file of actions is imported by other examples, and prints nothing.
const EXAMPLES = readdirSync(join(ROOT, "examples")).filter((name) => /(?<!-actions)\.mjs$/.test(name));
const { folder } = scratchFolder();

beforeAll(build);

it.each(EXAMPLES)("%s runs from any folder and prints something", async (name) => {
  const { status, stdout, stderr } = await runNode([join(ROOT, "examples", name)], "", { cwd: folder });
  expect(status, stderr).toBe(0);
  expect(stdout.trim()).not.toBe("");
});
