import { expect, it } from "vitest";
import { anchorsOf, blocksOf, commandsOf, matchesOutput, relativeLinksOf } from "./markdown.js";

it("takes a text block for a sample's output only where it follows directly", () => {
  const page = "```js\na\n```\n\n```text\n1\n```\n```js\nb\n```\nProse.\n```text\n2\n```\n";
  expect(blocksOf(page).filter(({ language }) => language === "js")).toEqual([
    { language: "js", body: "a\n", line: 1, output: "1\n" },
    { language: "js", body: "b\n", line: 8, output: undefined },
  ]);
});

it("splits commands into words as a shell does", () => {
  expect(commandsOf(`$ earleywood "a \\"b\\"" \\\n  '{"c": 1}'\nout\n$ earleywood ""\n`)).toEqual([
    { words: ["earleywood", 'a "b"', '{"c": 1}'], output: "out\n" },
    { words: ["earleywood", ""], output: "" },
  ]);
});

it("lets only a line of … stand for other lines", () => {
  expect(matchesOutput("a\nb\nc\n", "a\n…\n")).toBe(true);
  expect(matchesOutput("a\nb\nc\n", "a\n…\nb\n")).toBe(false);
  expect(matchesOutput("ab\n", "a…\n")).toBe(false);
  expect(matchesOutput("ab\n", "a.\n")).toBe(false);
});

it("finds links and anchors outside code", () => {
  const page = "# The `parse` command\n[a](a.md#b) ![c](c.svg) [d](https://example.org) `[e](f)`\n";
  expect(relativeLinksOf(page)).toEqual(["a.md#b", "c.svg"]);
  expect(anchorsOf(page)).toEqual(["the-parse-command"]);
});
