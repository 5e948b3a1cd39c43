import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { scratchFolder } from "../node/scratch.js";
import { earleywood, jsonLines, TELESCOPE } from "./earleywood.js";

const { file } = scratchFolder();
const BRACKETS = file("brackets.cfg", "S -> '(' S ')' S |");

describe("check", () => {
  it("passes a sound grammar, and lists its symbols", async () => {
    const { status, stdout } = await earleywood(["check", BRACKETS]);
    expect(status).toBe(0);
    expect(stdout).toMatch(/^2 rules, 1 nonterminal, 2 terminals\..*\nS +2 +nullable, right-recursive +\(empty\)\n/s);
  });

  it("groups and bounds the problems of a large grammar, but not in JSON", async () => {
    const rules = Array.from({ length: 500 }, (_, index) => `A${index} -> 'a'`);
    const grammar = file("large.cfg", `S -> 's' | Missing\n${rules.join("\n")}`);
    const { status, stdout } = await earleywood(["check", grammar]);
    expect(status).toBe(1);
    expect(stdout).toMatch(/undefined \(1\)\n.*large.cfg:1:\d+: Missing.*\n\nunreachable \(500\)\n/);
    expect(stdout).toContain("… and 490 more");
    expect(stdout.split("\n").length).toBeLessThan(30);
    const report = JSON.parse((await earleywood(["check", grammar, "--json"])).stdout);
    expect([report.problems.length, report.symbols.length]).toEqual([501, 502]);
  });

  it("fails on an ambiguous sentence, and shows two trees", async () => {
    const { status, stdout } = await earleywood(["check", TELESCOPE, "--ambiguity", "--json"]);
    const { found } = JSON.parse(stdout).ambiguity;
    expect([status, found.words.length, found.count, new Set(found.trees).size]).toEqual([1, 5, "2", 2]);
    expect((await earleywood(["check", TELESCOPE, "--ambiguity"])).stdout).toContain(`${found.trees.join("\n  ")}\n`);
  });

  it("calls a grammar unambiguous only if it tried every sentence", async () => {
    const search = async (grammar) => (await earleywood(["check", grammar, "--ambiguity", "--max-length", "6"])).stdout;
    expect(await search(BRACKETS)).toMatch(/of up to 6 tokens was found.*\n.*may be ambiguous/);
    expect(await search(file("finite.cfg", "S -> 'a' 'b'?"))).toContain("is unambiguous");
    expect(await search(file("sampled.cfg", "S -> /a+/ 'b'?"))).not.toContain("unambiguous");
    expect((await earleywood(["check", BRACKETS, "--max-length", "6"])).status).toBe(2);
  });
});

describe("generate", () => {
  it("stops at 20 and says so, unless a length bounds it", async () => {
    const { stdout, stderr } = await earleywood(["generate", BRACKETS]);
    expect([stdout.split("\n").length - 1, stderr]).toEqual([20, "Stopped at 20. --limit asks for more.\n"]);
    const all = await earleywood(["generate", BRACKETS, "--max-length", "8", "--json"]);
    expect(jsonLines(all.stdout)).toHaveLength(1 + 1 + 2 + 5 + 14);
  });

  it("takes a seed, samples and a lexicon", async () => {
    const draw = async () => (await earleywood(["generate", TELESCOPE, "--seed", "5"])).stdout;
    expect(await draw()).toBe(await draw());
    const sampled = ["generate", file("pattern.cfg", "S -> /[a=]+/ '!'"), "--sample", "/[a=]+/=a=a"];
    expect((await earleywood(sampled)).stdout).toBe("a=a!\n");
    const lexical = ["generate", file("open.cfg", "S -> 'a' Noun"), "-l", file("words.json", '{"Noun":["yew"]}')];
    expect(await earleywood(lexical)).toMatchObject({ stdout: "a yew\n", stderr: "" });
  });

  it("fails where there is no sentence", async () => {
    const result = await earleywood(["generate", BRACKETS, "--min-length", "3", "--max-length", "3"]);
    expect(result).toMatchObject({ status: 1, stdout: "", stderr: "No sentence could be made of that length.\n" });
  });
});

describe("diff", () => {
  const grammars = [file("old.cfg", "S -> S 'a' | 'a' | 'b'"), file("new.cfg", "S -> 'a' S | 'a' | 'c'")];
  const diff = (input, ...flags) => earleywood(["diff", ...grammars, "-", ...flags], { input });

  it("shows each change with its line, and the totals", async () => {
    const { status, stdout } = await diff("a\n\nb\nc\na a\n");
    expect(status).toBe(1);
    expect(stdout.replaceAll("standard input:", "").split("\n")).toEqual([
      "3: lost, had 1 parse: b",
      "4: gained, with 1 parse: c",
      "5: another structure: a a",
      '  - S 0..1 "a"',
      '  + S 1..2 "a"',
      "4 sentences: 1 gained, 1 lost, 1 with another structure, 1 unchanged",
      "",
    ]);
    expect(await diff("a")).toMatchObject({ status: 0, stdout: "1 sentence: 1 unchanged\n" });
  });

  it("takes the sentences of a test file", async () => {
    const { stdout } = await diff("# words\n1 : a\n* c", "--json");
    const change = { line: 3, sentence: "c", kind: "gained", before: { count: "0" }, after: { tree: "(S c)" } };
    expect(JSON.parse(stdout)).toMatchObject({ total: 2, gained: 1, unchanged: 1, changes: [change] });
  });
});

describe("types", () => {
  it("writes types, or a template in the language of its file", async () => {
    expect((await earleywood(["types", BRACKETS])).stdout).toContain("export type Actions");
    const { stdout } = await earleywood(["types", BRACKETS, "--template", "--types", "./t.js", "--json"]);
    expect(JSON.parse(stdout).source).toMatch(/^import type \{ Actions \} from "\.\/t\.js"/);
    await earleywood(["types", BRACKETS, "--template", "--output", file("actions.mjs")]);
    expect(readFileSync(file("actions.mjs"), "utf8")).toContain("export const actions = {");
    expect((await earleywood(["types", BRACKETS, "--no-types"])).status).toBe(2);
  });
});
