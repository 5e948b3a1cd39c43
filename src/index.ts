export * from "./forest/index.js";
export * from "./formats/index.js";
export * from "./grammar/index.js";
export type { Limits } from "./limits/budget.js";
export { LimitError } from "./limits/limit-error.js";
export { EarleywoodError, FormatError, UsageError } from "./text/errors.js";
export * from "./tokens/index.js";
export * from "./tree/index.js";
export * from "./workbench/index.js";
