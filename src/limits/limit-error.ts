import { EarleywoodError } from "../text/errors.js";

/** The work would pass a limit. Whatever threw it is still usable. */
export class LimitError extends EarleywoodError {
  override name = "LimitError";
  /** The limit's name, such as `"memory"` or `"time"`. */
  readonly limit: string;
  /** The value that would be passed. */
  readonly maximum: number;

  constructor(limit: string, maximum: number, message: string) {
    super(message);
    this.limit = limit;
    this.maximum = maximum;
  }
}
