export { type InduceOptions, induce } from "./induce.js";
export { type ReestimateOptions, type Reestimation, reestimate } from "./reestimate.js";
export { type Score, type ScoreOptions, scoreParses } from "./score-parses.js";
export { UnknownWordTokenizer } from "./unknown-words.js";
