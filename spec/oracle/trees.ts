import type { Edge } from "./grammar.js";

export interface Tree {
  /** A node's nonterminal, or the symbol that a leaf matched. It is empty for the one leaf that `~X` makes. */
  readonly name: string;
  readonly from: number;
  readonly to: number;
  readonly children: readonly Tree[];
  /** A node's place in the grammar's rules. A leaf has none. */
  readonly rule?: number;
  /** A leaf's edge. A node has none. */
  readonly edge?: Edge;
  /** The product of the weights of all its rules and edges. */
  readonly weight: number;
  /** What `String(tree)` gives in the library. */
  readonly brackets: string;
}

const escaped = (text: string) => text.replace(/[()\\\s]/g, "\\$&");

export function leafOf(edge: Edge): Tree {
  const { symbol: name, text, from, to, weight = 1 } = edge;
  const brackets = name === text || name === "" ? escaped(text) : `(${escaped(name)} ${escaped(text)})`;
  return { name, from, to, children: [], edge, weight, brackets };
}

/** What `~X` shows for the edges that it passes: one leaf, or nothing if there are none. */
export function passedLeaves(path: readonly Edge[]): Tree[] {
  if (path.length === 0) return [];
  const text = path.map((edge) => edge.text).join(" ");
  const weight = path.reduce((product, edge) => product * (edge.weight ?? 1), 1);
  return [leafOf({ symbol: "", text, from: path[0].from, to: path.at(-1).to, weight })];
}

/** A node, given its rule's own weight. */
export function nodeOf(node: Omit<Tree, "brackets">): Tree {
  const { name, children } = node;
  const weight = children.reduce((product, child) => product * child.weight, node.weight);
  return { ...node, weight, brackets: `(${[escaped(name), ...children.map((child) => child.brackets)].join(" ")})` };
}

/** A tree's nodes and leaves, each before its children. */
export function partsOf(tree: Tree): Tree[] {
  return [tree, ...tree.children.flatMap(partsOf)];
}
