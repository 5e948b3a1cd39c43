import type { Tree } from "./tree.js";

/** One step of a walk in reading order. A node is entered and left, and a leaf is one `token` step. */
export interface TreeStep {
  readonly type: "enter" | "token" | "leave";
  readonly tree: Tree;
}

/** See `Tree.walk`. */
export function* walk(root: Tree): Generator<TreeStep, void, undefined> {
  const pending = [stepInto(root)];
  for (let step = pending.pop(); step !== undefined; step = pending.pop()) {
    yield step;
    if (step.type !== "enter") continue;
    const { children } = step.tree;
    pending.push({ type: "leave", tree: step.tree });
    for (let child = children.length - 1; child >= 0; child--) pending.push(stepInto(children[child]));
  }
}

function stepInto(tree: Tree): TreeStep {
  return { type: tree.isLeaf ? "token" : "enter", tree };
}

/** Every node and leaf, each before its children. */
export function* descendants(root: Tree): Generator<Tree, void, undefined> {
  const pending = [root];
  for (let tree = pending.pop(); tree !== undefined; tree = pending.pop()) {
    yield tree;
    const { children } = tree;
    for (let child = children.length - 1; child >= 0; child--) pending.push(children[child]);
  }
}

/** Combines a tree from the leaves up. `ancestors` runs from the root to the parent, and is only valid in the call. */
export function foldTree<Value>(
  root: Tree,
  combine: (tree: Tree, values: Value[], ancestors: readonly Tree[]) => Value,
): Value {
  const values: Value[] = [];
  const ancestors: Tree[] = [];
  for (const { type, tree } of walk(root)) {
    if (type === "enter") {
      ancestors.push(tree);
      continue;
    }
    if (type === "leave") ancestors.pop();
    values.push(combine(tree, values.splice(values.length - tree.children.length), ancestors));
  }
  return values[0];
}
