export type { LexiconWarning } from "./check-lexicon.js";
export { fromMoo, type MooOptions } from "./from-moo.js";
export { Lexicon, type LexiconOptions } from "./lexicon.js";
export type { LexiconEntries, LexiconEntry } from "./lexicon-entries.js";
export { type CoNLLUOptions, readCoNLLU } from "./read-conllu.js";
export { readLexicon } from "./read-lexicon.js";
export { readTagged, type TaggedOptions } from "./read-tagged.js";
export type { Input, Token, Tokenizer } from "./token.js";
