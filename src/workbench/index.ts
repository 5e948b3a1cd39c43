export { type CheckOptions, checkGrammar, type GrammarReport } from "./check-grammar.js";
export {
  type ChangeKind,
  type Constituent,
  diffGrammars,
  type GrammarDiff,
  type SentenceChange,
} from "./diff-grammars.js";
export {
  type AmbiguitySearch,
  type AmbiguitySearchOptions,
  type AmbiguousSentence,
  findAmbiguousSentence,
} from "./find-ambiguous-sentence.js";
export { type GenerateOptions, generate } from "./generate.js";
export { type InduceOptions, induce } from "./induce.js";
export { type ReestimateOptions, type Reestimation, reestimate } from "./reestimate.js";
export { type Score, type ScoreOptions, scoreParses } from "./score-parses.js";
export type { GeneratedSentence } from "./sentences/wording.js";
export type { SymbolProperties } from "./symbol-properties.js";
export { type SentenceTest, type TestReport, type TestResult, testGrammar } from "./test-grammar.js";
export { type TemplateOptions, writeActionTemplate } from "./typings/write-action-template.js";
export { writeActionTypes } from "./typings/write-action-types.js";
export { UnknownWordTokenizer } from "./unknown-words.js";
