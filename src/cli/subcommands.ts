import type { Command } from "commander";
import type { Session } from "./session.js";

/** A file of `commands/`. It gives its command arguments, options and an action, which may set `session.status`. */
interface Subcommand {
  define(command: Command, session: Session): void;
}

/** Each subcommand's name, its line in the help, and its file, which is loaded only when it is asked for. */
export const SUBCOMMANDS: readonly (readonly [string, string, () => Promise<Subcommand>])[] = [
  ["parse", "count the parses of sentences and print their trees", () => import("./commands/parse.js")],
  ["test", "check that sentences have the expected numbers of parses", () => import("./commands/test.js")],
  ["chart", "list the chart of a parse, set by set", () => import("./commands/chart.js")],
  ["draw", "draw a forest, a tree, a chart or the grammar", () => import("./commands/draw.js")],
  ["ambiguities", "show where and why a sentence is ambiguous", () => import("./commands/ambiguities.js")],
  ["check", "find a grammar's faults, or search it for ambiguity", () => import("./commands/check.js")],
  ["generate", "list a grammar's sentences, or draw random ones", () => import("./commands/generate.js")],
  ["diff", "show what an edit to a grammar does to sentences", () => import("./commands/diff.js")],
  ["types", "write TypeScript types or a template for actions", () => import("./commands/types.js")],
  ["induce", "make a weighted grammar from a treebank", () => import("./commands/induce.js")],
  ["convert", "write a grammar in earleywood's notation, or for NLTK", () => import("./commands/convert.js")],
];
