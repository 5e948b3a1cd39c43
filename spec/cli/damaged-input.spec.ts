import fc from "fast-check";
import { expect, it } from "vitest";
import { damagedCopies } from "../support/mutations.js";
import { checkProperty } from "../support/property.js";
import { earleywood, jsonLines, TELESCOPE } from "./earleywood.js";

const parse = (format) => ["parse", TELESCOPE, "--json", "--input-format", format];
const row = (id, word, tag) => [id, word, "_", tag, ...Array(6).fill("_")].join("\t");
const LATTICE = '{"id":7,"tokens":[{"text":"Ann","category":["Name"],"from":0,"to":1,"weight":0.5}]}';

it.each([
  ["sentences", parse("lines"), "John saw Mary\r\n\r\nMary saw a dog\n"],
  ["UTF-16", parse("lines"), Buffer.from("\ufeffJohn saw Mary\r\n", "utf16le")],
  ["JSON Lines", parse("jsonl"), `${LATTICE}\n["John","saw","Mary"]\n{"line":3,"text":"John"}`],
  ["tagged text", parse("tagged"), "Ann/Name fed/Verb|Noun Bo/Name\n"],
  [
    "CoNLL-U",
    parse("conllu"),
    ["# sent_id = a", row(1, "Ann", "NP"), row(2, "ran", "VP"), "", row(1, "Hi", "S")].join("\n"),
  ],
  ["tests", ["test", TELESCOPE, "-", "--json"], "# note\n1 : John saw Mary\n* John\n1,000 : Mary\ninf : saw"],
  [
    "trees",
    ["induce", "-", "--json", "--strip-function-tags", "--rare-words", "1"],
    "((S (NP-1 (N a)) (. .)))\n(S (V b))",
  ],
])("answers damaged %s with results or a message", async (_, argv, sample) => {
  let refused = 0;
  const property = fc.asyncProperty(damagedCopies(sample), async (input) => {
    const { status, stdout, stderr } = await earleywood(argv, { input });
    if (status === 2) expect(stderr).toMatch(/^error: /m);
    else expect(jsonLines(stdout).length).toBeGreaterThan(0);
    if (status !== 0) refused++;
  });
  await checkProperty(property, 100);
  expect(refused).toBeGreaterThan(0);
});

it("gives an error line for JSON that holds something else in place of a word", async () => {
  const input = [
    '[{"text":{"toString":1}}]',
    '[{"toString":1}]',
    "[null]",
    "[3]",
    `${"[".repeat(20_000)}${"]".repeat(20_000)}`,
  ];
  const { stdout } = await earleywood(parse("jsonl"), { input: input.join("\n") });
  expect(jsonLines(stdout).map(({ error }) => error.kind)).toEqual(input.map(() => "input"));
});
