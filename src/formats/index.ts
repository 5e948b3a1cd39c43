export { type GrammarFormat, type ReadGrammarOptions, readGrammar } from "./read-grammar.js";
