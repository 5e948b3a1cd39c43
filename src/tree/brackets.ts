import type { Tree } from "./tree.js";
import { walk } from "./walk.js";

/** How names and words are written between brackets. */
export interface Spelling {
  word(text: string): string;
  name(text: string): string;
  /** Whether a leaf stands in brackets, after its name. */
  isTagged(leaf: Tree): boolean;
}

/** Stands for a word of no characters, which would otherwise vanish. */
export const EMPTY_WORD = "\\0";

const NEEDS_BACKSLASH = /[()\\\s]/g;
const LINE_ENDS: Record<string, string> = { "\n": "n", "\r": "r" };

function withBackslashes(text: string): string {
  return text === "" ? EMPTY_WORD : text.replace(NEEDS_BACKSLASH, (found) => `\\${LINE_ENDS[found] ?? found}`);
}

const OWN_SPELLING: Spelling = { word: withBackslashes, name: withBackslashes, isTagged: (leaf) => leaf.showsName };

/** The tree on one line. Writing stops soon after `limit` characters. */
export function writeBrackets(root: Tree, limit = Infinity, spelling = OWN_SPELLING): string {
  const pending: (Tree | ")")[] = [root];
  let written = "";
  for (let next = pending.pop(); next !== undefined && written.length <= limit; next = pending.pop()) {
    if (next === ")") {
      written += ")";
      continue;
    }
    if (written !== "") written += " ";
    if (next.isLeaf) {
      const word = spelling.word(next.text);
      written += spelling.isTagged(next) ? `(${spelling.name(next.name)} ${word})` : word;
      continue;
    }
    written += `(${spelling.name(next.name)}`;
    pending.push(")");
    for (let child = next.children.length - 1; child >= 0; child--) pending.push(next.children[child]);
  }
  return written;
}

/** Deeper nodes are indented no further, which keeps the text linear in the size of the tree. */
const DEEPEST_INDENT = 30;

/** The tree over several lines. A node stays on one line where it fits within `width`. */
export function writeIndented(root: Tree, width: number): string {
  const lines: string[] = [];
  let depth = 0;
  let written: Tree | undefined;
  for (const { type, tree } of walk(root)) {
    if (written !== undefined) {
      if (tree === written && type === "leave") written = undefined;
    } else if (type === "leave") {
      lines[lines.length - 1] += ")";
      depth--;
    } else {
      const indent = "  ".repeat(Math.min(depth, DEEPEST_INDENT));
      const room = Math.max(0, width - indent.length);
      const flat = writeBrackets(tree, tree.children.length === 0 ? undefined : room);
      const fits = tree.children.length === 0 || flat.length <= room;
      lines.push(indent + (fits ? flat : `(${withBackslashes(tree.name)}`));
      if (!fits) depth++;
      else if (type === "enter") written = tree;
    }
  }
  return lines.join("\n");
}
