import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { scratchFolder } from "../node/scratch.js";
import { earleywood } from "./earleywood.js";

const { file } = scratchFolder();
const GRAMMAR = file("grammar.cfg", "S -> S S | 'é' | ':' | C\nC -> C | 'c'");
const test = (input, ...flags) => earleywood(["test", GRAMMAR, "-", "--quiet", ...flags], { input });

it("takes a starred sentence as one that must fail", async () => {
  const { status, stdout } = await test("* b\n*é b\n * é : c");
  expect(status).toBe(1);
  expect(stdout).toMatch(/^standard input:3: expected 0 parses, found infinitely many parses: é : c\n2 of 3 tests/);
});

it("reports the rules that no sentence used, without failing", async () => {
  const { status, stdout } = await test("1 : é é\n* c b");
  expect(status).toBe(0);
  expect(stdout).toMatch(/^Unused: 4 of 6 rules\n.*grammar.cfg:1:\d+: S -> ':'\n/);
  const { unusedRules } = JSON.parse((await test("1 : é é\ninf : c", "--json")).stdout);
  expect(unusedRules).toEqual([{ rule: "S -> ':'", file: GRAMMAR, line: 1 }]);
});

const ENCODINGS = {
  "UTF-8": (text) => Buffer.from(text),
  "UTF-8 with a mark": (text) => Buffer.from(`\ufeff${text}`),
  "Latin-1": (text) => Buffer.from(text, "latin1"),
  "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "big-endian UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
};

it.each(Object.entries(ENCODINGS))("rewrites the wrong counts in %s, and nothing else", async (name, encode) => {
  const text = (one, two, three) => `${one}:é é é\r\n# 9 : café\r\n\n  ${two}\t: é : \r01 : é\n* b\n${three} : c`;
  const path = file(`${name}.txt`, encode(text("7", "1,000", "0")));
  const { status, stdout } = await earleywood(["test", GRAMMAR, path, "--update"]);
  expect([status, stdout.split("\n").at(-2)]).toEqual([0, "2 of 5 tests passed, 3 counts rewritten"]);
  expect(readFileSync(path)).toEqual(encode(text("2", "1", "inf")));
});

it("rewrites neither a star nor a count that it could not find", async () => {
  const text = `* é\n5 : ${"é ".repeat(300)}\n`;
  const path = file("kept.txt", text);
  const { status } = await earleywood(["test", GRAMMAR, path, "--update", "--memory-limit", "1MB"]);
  expect([status, readFileSync(path, "utf8")]).toEqual([1, text]);
  expect((await test("1 : é", "--update")).status).toBe(2);
});
