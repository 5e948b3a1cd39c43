import { expect, it } from "vitest";
import { scratchFolder } from "../node/scratch.js";
import { describeShared, sharedPath } from "../support/shared.js";
import { earleywood } from "./earleywood.js";

const { file } = scratchFolder();
const GRAMMAR = file("grammar.cfg", "S -> S S | 'a' | ':' | C\nC -> C | 'c'");
const test = (input, ...flags) => earleywood(["test", GRAMMAR, "-", "--quiet", ...flags], { input });

it("skips comments and blank lines, and splits at the first colon", async () => {
  const input = `# 9 : a\n\n2 : a : a\r\n1:a\n0 : b\n0 :\ninf : c\n1,430 : ${"a ".repeat(9)}`;
  expect(await test(input)).toMatchObject({ status: 0, stdout: "6 of 6 tests passed\n" });
});

it("shows each wrong count with its line, and why a sentence has no parse", async () => {
  const { status, stdout } = await test("1 : a\n3 : a a a\n1 : b");
  expect(status).toBe(1);
  expect(stdout).toContain("standard input:2: expected 3 parses, found 2 parses: a a a\n");
  expect(stdout).toContain('standard input:3: expected 1 parse, found 0 parses: b\n  Unknown word "b"');
  expect(stdout).toMatch(/\n1 of 3 tests passed\n$/);
});

it("compares every digit of a large count", async () => {
  const words = "a ".repeat(40);
  const { stdout } = await test(`680425371729975800390 : ${words}\n680425371729975800391 : ${words}`, "--json");
  const results = [{ passed: true }, { passed: false, line: 2, count: "680425371729975800390" }];
  expect(JSON.parse(stdout)).toMatchObject({ total: 2, passed: 1, failed: 1, results });
});

it("does not take a limit for a rejection", async () => {
  const { status, stdout } = await test(`0 : ${"a ".repeat(300)}`, "--memory-limit", "1MB");
  expect(status).toBe(1);
  expect(stdout).toContain("not parsed");
});

it.each([
  ["1 : a\na a", "Line 2 is not a test"],
  ["1.5 : a", "Line 1 is not a test"],
  ["# nothing", "There are no tests"],
])("refuses the file %j", async (input, message) => {
  expect(await test(input)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

describeShared("data/atis", "on ATIS", () => {
  it("finds all the published counts", async () => {
    const files = ["atis.cfg", "atis_sentences.txt"].map((name) => sharedPath(`data/atis/${name}`));
    const { status, stdout } = await earleywood(["test", ...files]);
    expect(status).toBe(0);
    expect(stdout).toContain("98 of 98 tests passed\n");
  });
});
