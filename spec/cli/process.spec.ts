import { once } from "node:events";
import { setTimeout } from "node:timers/promises";
import { beforeAll, describe, expect, it } from "vitest";
import { scratchFolder } from "../node/scratch.js";
import { build, CLI, runNode, startNode } from "../package/built.js";
import { AMBIGUOUS, earleywood, jsonLines, TELESCOPE } from "./earleywood.js";

const { file } = scratchFolder();
const onPosix = it.skipIf(process.platform === "win32");
const LONG = file("long.txt", `${AMBIGUOUS}${" in the park".repeat(6)}\n`.repeat(50_000));

beforeAll(build);

describe.each(["1", "2"])("with --jobs %s", (jobs) => {
  const parse = (grammar, ...args) => [CLI, "parse", grammar, "--json", "--jobs", jobs, ...args];

  it("writes what a run inside this process writes", async () => {
    const input = `${AMBIGUOUS}\nJohn saw a cat\n\nJohn saw Mary\n`.repeat(50);
    const { status, stdout, stderr } = await earleywood(["parse", TELESCOPE, "--json"], { input });
    expect(await runNode(parse(TELESCOPE), input)).toEqual({ status, stdout, stderr, signal: null });
  });

  it("ends quietly when its reader goes, though its input is still open", async () => {
    const { child, done } = startNode(parse(TELESCOPE));
    child.stdin.write("John saw Mary\n");
    await once(child.stdout, "data");
    child.stdout.destroy();
    child.stdin.write("John saw Mary\n".repeat(100));
    expect(await done).toMatchObject({ status: 0, stderr: "" });
  });

  onPosix("finishes the line that it is writing at Ctrl-C", async () => {
    const { child, done } = startNode(parse(TELESCOPE, "--input", LONG, "--trees", "400"));
    await once(child.stdout, "data");
    // One result is larger than the pipe, so the write is stuck halfway.
    child.stdout.pause();
    await setTimeout(300);
    child.kill("SIGINT");
    await setTimeout(100);
    child.stdout.resume();
    const { signal, stdout, stderr } = await done;
    expect({ signal, stderr, end: stdout.slice(-2) }).toEqual({ signal: "SIGINT", stderr: "", end: "}\n" });
    expect(jsonLines(stdout).length).toBeLessThan(50_000);
  });

  onPosix("stops at Ctrl-C in the middle of a parse that would never end", async () => {
    const { child, done } = startNode(parse(file("slow.cfg", "S -> /(a+)+b/"), "--input-format", "lines"));
    child.stdin.write(`ab\n${"a".repeat(80)}\n`);
    await once(child.stdout, "data");
    await setTimeout(200);
    child.kill("SIGINT");
    const { signal, stdout } = await done;
    expect(signal).toBe("SIGINT");
    expect(jsonLines(stdout)).toMatchObject([{ sentence: "ab", count: "1" }]);
  });
});

it("gives an error line for a sentence that uses up the heap of its thread", async () => {
  const grammar = file("pairs.cfg", "S -> S S | 'a'".replaceAll("S", "S".repeat(2000)));
  const args = ["--max-old-space-size=48", CLI, "parse", grammar, "--json", "--jobs", "2", "--trees", "1000000"];
  const results = jsonLines((await runNode(args, `a\n${"a ".repeat(30)}\na a\n`)).stdout);
  expect(results.map(({ count, error }) => count ?? error.limit)).toEqual(["1", "memory", "1"]);
});
