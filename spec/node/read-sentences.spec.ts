import { Readable } from "node:stream";
import { readSentences } from "earleywood/node";
import { expect, it } from "vitest";
import { collect, scratchFolder } from "./scratch.js";

const { file } = scratchFolder();
const read = (text, format) => collect(readSentences(Readable.from([text]), { format }));
const row = (id, form, upos, xpos) => [id, form, "_", upos, xpos, "_", "_", "_", "_", "_"].join("\t");

it("takes each line that is not blank, whatever it begins with", async () => {
  expect(await read('# a\n \n{"b": 1}')).toEqual([
    { input: "# a", line: 1 },
    { input: '{"b": 1}', line: 3 },
  ]);
});

it("keeps the line ends of a whole text", async () => {
  expect(await read("a\r\n\nb\n", "whole")).toEqual([{ input: "a\r\n\nb\n" }]);
});

it("reads each form of JSON line, and knows the file by its extension", async () => {
  const lines = ['"a b"', '["a", "b"]', '{"id": "x", "Text": "a"}', '{"text": "a b", "tokens": ["a"], "line": 70}'];
  expect(await collect(readSentences(file("corpus.JSONL", lines.join("\n"))))).toEqual([
    { input: "a b", line: 1 },
    { input: ["a", "b"], line: 2 },
    { input: "a", line: 3, id: "x" },
    { input: ["a"], line: 70 },
  ]);
});

it("keeps every digit of a long id", async () => {
  expect((await read('{"id": 1234567890123456789, "text": "a"}', "jsonl"))[0].id).toBe("1234567890123456789");
});

it("goes on after a line that it cannot read", async () => {
  const sentences = await read('{"a\nnull\n{"id": 7}\n"fine"', "jsonl");
  expect(sentences.map(({ fault }) => fault?.slice(0, 15))).toEqual([
    "Line 1 is not J",
    "Line 2 has no s",
    "Line 3 has no s",
    undefined,
  ]);
  expect(sentences[2].id).toBe(7);
});

it("refuses a line that is nested too deep to be written out again", async () => {
  const line = (depth) => `{"text": "a", "id": ${"[".repeat(depth - 1)}${"]".repeat(depth - 1)}}`;
  const faults = (await read([100, 101, 20_000].map(line).join("\n"), "jsonl")).map(({ fault }) => fault);
  expect(faults).toEqual([undefined, "Line 2 is nested more than 100 deep.", "Line 3 is nested more than 100 deep."]);
});

it("reads tagged lines, and names the file's line in a fault", async () => {
  const [good, bad] = await read("a/X\n\nb", "tagged");
  expect(good.input).toMatchObject([{ text: "a", category: "X" }]);
  expect(bad.fault).toMatch(/^Line 3, column 1/);
});

it("reads CoNLL-U one sentence at a time, with or without blank lines", async () => {
  const text = [
    "# sent_id = s1",
    row(1, "a", "X", "x"),
    row(2, "b", "Y", "y"),
    "# sent_id = s2",
    row(1, "c", "Z", "z"),
    "",
    "1\td",
  ].join("\n");
  expect(await read(text, "conllu-xpos")).toMatchObject([
    {
      id: "s1",
      line: 2,
      input: [
        { text: "a", category: "x" },
        { text: "b", category: "y" },
      ],
    },
    { id: "s2", line: 5, input: [{ text: "c", category: "z" }] },
    { id: undefined, line: 7, fault: expect.stringMatching(/^Line 7/) },
  ]);
});

it("refuses a format that does not exist", async () => {
  await expect(read("a", "constructor")).rejects.toThrow("There is no input format");
});
