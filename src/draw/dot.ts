import { withSigns } from "./labels.js";

/** Those that are `undefined` are left out. */
export type DotAttributes = Readonly<Record<string, string | number | undefined>>;

/** Graphviz refuses a quoted string of more than about 16,000 bytes. */
const LONGEST_STRING = 2000;

/** A quoted string that Graphviz shows as it is. It would read entities, and a backslash begins an escape. */
function quoted(text: string): string {
  const short = text.length > LONGEST_STRING ? `${text.slice(0, LONGEST_STRING)}…` : text;
  const lines = short.split("\n").map((line) => withSigns(line).replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;"));
  return `"${lines.join("\\n")}"`;
}

/** A node, an edge or a default, with its attributes. */
export function statement(subject: string, attributes: DotAttributes = {}): string {
  const pairs = Object.entries(attributes).flatMap(([name, value]) =>
    value === undefined ? [] : [`${name}=${typeof value === "number" ? value : quoted(value)}`],
  );
  return pairs.length === 0 ? `${subject};` : `${subject} [${pairs.join(", ")}];`;
}

/** A whole graph, with the notes as its caption. */
export function digraph(notes: readonly string[], statements: readonly string[]): string {
  const caption = notes.length === 0 ? undefined : notes.join("\n");
  const defaults = [
    statement("graph", { fontname: "Helvetica", fontsize: 11, label: caption }),
    statement("node", { fontname: "Helvetica" }),
    statement("edge", { fontname: "Helvetica", fontsize: 11 }),
  ];
  return `digraph {\n${[...defaults, ...statements].map((line) => `  ${line}\n`).join("")}}\n`;
}
