import { expect, it } from "vitest";
import { scratchFolder } from "../node/scratch.js";
import { earleywood, TELESCOPE } from "./earleywood.js";

const { file } = scratchFolder();

/** Each clears the screen: by ESC, and by the one character that stands for ESC and a bracket. */
const CLEAR = "\x1b[2J\x9b2J";
const withLexicon = (name, contents) => ["parse", TELESCOPE, "John", "--lexicon", file(name, contents)];

it.each([
  ["a grammar's syntax error", () => ["check", file("syntax.cfg", `S -> 'a' ) ${CLEAR}`)]],
  ["a pattern that can be empty", () => ["check", file("empty.cfg", "S -> /(?:\x1b2J\x9b2J)?/")]],
  ["a missing include", () => ["check", file("include.cfg", `%include '${CLEAR}'`)]],
  ["a warning", () => ["parse", file("twice.cfg", "S -> /\x1b2J\x9b2J/ | /\x1b2J\x9b2J/ | 'a'"), "a"]],
  ["a problem that check lists", () => ["check", file("alias.y", `%token A "${CLEAR}" B "${CLEAR}"\n%%\ns: A B;`)]],
  ["a lexicon's fault", () => withLexicon("weight.tsv", `saw\tNoun\t${CLEAR}`)],
  ["a lexicon's stray category", () => withLexicon("stray.tsv", `saw\t${CLEAR}`)],
  ["an unknown word", () => ["parse", TELESCOPE, "--input", file("words.txt", `John ${CLEAR}\nJohn ${CLEAR}`)]],
  ["a line that is no JSON", () => ["parse", TELESCOPE, "--input", file("lines.jsonl", CLEAR)]],
  ["a line that is no test", () => ["test", TELESCOPE, file("tests.txt", CLEAR)]],
  ["a treebank's fault", () => ["induce", file("trees.mrg", `) ${CLEAR}`)]],
  ["a mistyped flag", () => ["check", TELESCOPE, `--${CLEAR}`]],
])("quotes %s without the control characters", async (_, argv) => {
  const { both } = await earleywood(argv());
  expect(both).toContain("\ufffd");
  expect(both).not.toMatch(/(?![\t\n])\p{Cc}/u);
});
