export type { ScanCallback, ScanMatch, ScanRequest } from "../tokens/sources/scan-callback.js";
export { ParseError, type ParseErrorKind, type UnknownWord } from "./failure/parse-error.js";
export { GFGParsing } from "./gfg-parsing.js";
export type { EvaluateOptions, ParseOptions, ParserOptions, RecognizerOptions } from "./options.js";
export { Parser } from "./parser.js";
export { Recognizer, type RecognizerMark } from "./recognizer.js";
export type { RecognizerEvent, RecognizerEventKind } from "./recognizer-events.js";
export type { RuleInProgress } from "./rule-progress.js";
