import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { expect, test, vi } from "vitest";
import { interpreter } from "../../examples/script/interpreter.js";
import { actions as transpiler } from "../../examples/script/transpiler.js";
import { Parser, writeActionTypes } from "../../src/index.js";
import { loadGrammar } from "../../src/node/load-grammar.js";
import { scratchFolder } from "../node/scratch.js";
import { ROOT } from "../package/built.js";
import { compile } from "../support/compile.js";

const grammar = loadGrammar("examples/script/script.cfg");
const parser = new Parser(grammar);
const { folder } = scratchFolder();

test.each([
  ["let a = 7; let a = a % 4 * 2; a + 010 # ten", 16],
  ["-2 ^ 2 + 2 ^ -1 ^ 2", -3.5],
  ['let class = "a # b"; " { class }{ "{ 1+1 }" } `\\$ "', " a # b2 `\\$ "],
  ['let letter = 1; "$ {letter}"', "$ 1"],
])("%s has the same value when it is run and when it is translated", (text, value) => {
  const parsing = parser.parse(text);
  expect(parsing.evaluate(interpreter(), { unambiguous: true })).toBe(value);
  expect(runInNewContext(parsing.evaluate(transpiler).join(" "))).toBe(value);
});

test("let is no variable, and an unknown name has its place", () => {
  expect(parser.accepts("1 + let")).toBe(false);
  expect(() => parser.parse('"a { b }"').evaluate(interpreter())).toThrow(/column 6.*b is not defined/);
});

test("the types are those of the grammar, once formatted", () => {
  const path = "examples/script/types.ts";
  const formatter = [join(ROOT, "node_modules/@biomejs/biome/bin/biome"), "format", `--stdin-file-path=${path}`];
  const formatted = execFileSync(process.execPath, formatter, { input: writeActionTypes(grammar), encoding: "utf8" });
  expect(readFileSync(path, "utf8")).toBe(formatted);
});

test("the example compiles, and runs", async () => {
  expect(compile(folder, [join(ROOT, "examples/script/main.ts")])).toEqual([]);
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  await import("../../examples/script/main.js");
  const [[value], [javascript]] = log.mock.calls;
  log.mockRestore();
  expect(value).toBe("Plot #2 has 28.26 square metres.");
  expect(runInNewContext(javascript)).toBe(value);
});
