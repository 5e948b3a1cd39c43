import { EarleywoodError } from "../text/errors.js";

/** The first five are named after the options that raise them. The others are fixed. */
export type LimitName =
  | "memory"
  | "time"
  | "length"
  | "maxNodes"
  | "maxRejected"
  | "grammarSize"
  | "nesting"
  | "repeatCount"
  | "includeDepth"
  | "levelCount"
  | "precedence"
  | "pattern"
  | "sentenceLength"
  | "treeSize"
  | "countSize"
  | "cycleSize";

/** The work would pass a limit. Whatever threw it is still usable. */
export class LimitError extends EarleywoodError {
  override name = "LimitError";
  readonly limit: LimitName;
  /** The value that would be passed. */
  readonly maximum: number;

  /** @internal */
  constructor(limit: LimitName, maximum: number, message: string) {
    super(message);
    this.limit = limit;
    this.maximum = maximum;
  }
}
