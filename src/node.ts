export { type CorpusOptions, parseCorpus } from "./node/corpus/parse-corpus.js";
export { type ReadSentencesOptions, readSentences, type SentenceFormat } from "./node/corpus/read-sentences.js";
export type { SentenceError, SentenceResult } from "./node/corpus/result.js";
export type { Sentence } from "./node/corpus/sentence.js";
export { FileError } from "./node/file-error.js";
export { type LoadGrammarOptions, loadGrammar } from "./node/load-grammar.js";
