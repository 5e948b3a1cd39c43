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
  ["ambiguities", "show where and why a sentence is ambiguous", () => import("./commands/ambiguities.js")],
  ["induce", "make a weighted grammar from a treebank", () => import("./commands/induce.js")],
];
