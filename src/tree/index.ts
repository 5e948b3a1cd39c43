export type { ActionContext } from "./action-context.js";
export { type Action, ActionError, type Actions } from "./actions.js";
export type { DiagramOptions } from "./pictures/tree-diagram.js";
export type { ParseEdgeAttributes, ParseGraph, ParseNodeAttributes } from "./pictures/tree-graph.js";
export type { ASTNode, ASTOptions, TreeJSON } from "./plain-forms.js";
export { readTree } from "./read-tree.js";
export { readTreebank, type TreebankOptions } from "./read-treebank.js";
export { Tree, type TreeRule } from "./tree.js";
export type { TreeStep } from "./walk.js";
