import { closeSync, lstatSync, openSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { expect, it } from "vitest";
import { writeFile } from "../../src/node/write-file.js";
import { scratchFolder } from "./scratch.js";

const { file } = scratchFolder();
const onPosix = it.skipIf(process.platform === "win32");

onPosix("never writes into the old file, and leaves nothing beside the new one", async () => {
  const path = file("whole/a.txt", "old");
  const old = openSync(path);
  await writeFile(path, "new");
  expect([readFileSync(old, "utf8"), readFileSync(path, "utf8")]).toEqual(["old", "new"]);
  expect(readdirSync(file("whole"))).toEqual(["a.txt"]);
  closeSync(old);
});

onPosix("writes through a link", async () => {
  symlinkSync(file("target.txt", "old"), file("link.txt"));
  await writeFile(file("link.txt"), "new");
  expect(lstatSync(file("link.txt")).isSymbolicLink()).toBe(true);
  expect(readFileSync(file("target.txt"), "utf8")).toBe("new");
});

it("says why it cannot write", async () => {
  await expect(writeFile(file("missing/a.txt"), "")).rejects.toThrow("Its folder does not exist.");
});
