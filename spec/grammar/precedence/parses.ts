import { readGrammar } from "../../../src/formats/read-grammar.js";
import { Parser } from "../../../src/parser/parser.js";

export const parserOf = (...lines: string[]) => new Parser(readGrammar(lines.join("\n")));

/** All the trees of an input; none if it is rejected. A string is split at its spaces. */
export function treesOf(parser, input, options?) {
  const parsing = parser.parse(typeof input === "string" ? input.split(" ") : input, options);
  return parsing.success ? [...parsing.forest().trees()] : [];
}

export const bracketsOf = (parser, input, options?) => treesOf(parser, input, options).map(String).sort();

/** Just the grouping of a tree, as in `[a + [b * c]]`. */
function groupingOf(tree): string {
  if (tree.isLeaf) return tree.text;
  const parts = tree.children.map(groupingOf).filter(Boolean);
  return parts.length > 1 ? `[${parts.join(" ")}]` : parts.join("");
}

export const groupingsOf = (parser, input, options?) => treesOf(parser, input, options).map(groupingOf).sort();
