export type { CompiledNearley, NearleyLexer, NearleyRule } from "./nearley/compiled.js";
export { fromNearley, type NearleyOptions } from "./nearley/from-nearley.js";
export { type GrammarFormat, type ReadGrammarOptions, readGrammar } from "./read-grammar.js";
