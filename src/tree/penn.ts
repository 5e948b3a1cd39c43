import { type Spelling, writeBrackets } from "./brackets.js";
import type { Tree } from "./tree.js";

/** The Penn Treebank has no escapes: brackets have names, and a word holds no space. */
function withoutBrackets(text: string): string {
  const named = text.replaceAll("(", "-LRB-").replaceAll(")", "-RRB-");
  // Python also takes the separators from U+001C to U+001F and U+0085 for spaces.
  return named.replace(/[\s\p{Cc}]/gu, "_") || "_";
}

// evalb needs the tag of `(. .)` too, though it only repeats the word.
const PENN_SPELLING: Spelling = { word: withoutBrackets, name: withoutBrackets, isTagged: (leaf) => leaf.isNamed };

/** See `Tree.toPenn`. */
export function writePenn(tree: Tree): string {
  if (!tree.isLeaf || tree.isNamed) return writeBrackets(tree, undefined, PENN_SPELLING);
  return `(${withoutBrackets(tree.name)} ${withoutBrackets(tree.text)})`;
}

/** Whether it is a tag above its word. */
export function isPreterminal({ children }: Tree): boolean {
  return children.length === 1 && children[0].isLeaf && !children[0].isNamed;
}

/** `NP` for `NP-SBJ-1`. A label that begins with a hyphen, such as `-LRB-`, has none. */
export function withoutFunctionTags(label: string): string {
  return /^[^-=]+/.exec(label)?.[0] ?? label;
}
