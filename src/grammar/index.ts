export type { Diagnostic, DiagnosticKind } from "./diagnostic.js";
export type { Expression } from "./expression.js";
export { Grammar } from "./grammar.js";
export { GrammarBuilder, type RuleOptions } from "./grammar-builder.js";
export { GrammarError } from "./grammar-error.js";
export type { GrammarSymbol } from "./grammar-symbol.js";
export type { SymbolGraph } from "./pictures/grammar-pictures.js";
export { type Part, rhs } from "./rhs.js";
export type { DottedItem, Rule } from "./rule.js";
