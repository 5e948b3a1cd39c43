import type { Chunks } from "../node/read-file.js";

/** Standard output or standard error. */
export type Sink = NodeJS.WritableStream & { readonly isTTY?: boolean; readonly columns?: number };

/** All that the command touches besides files, so that it can be run inside another program. */
export interface Io {
  readonly stdin: Chunks & { readonly isTTY?: boolean };
  readonly stdout: Sink;
  readonly stderr: Sink;
  readonly env: Readonly<Record<string, string | undefined>>;
  /** Runs a write that Ctrl-C must not cut short. */
  readonly uninterrupted?: (write: () => Promise<void>) => Promise<void>;
}

/** The exit statuses. */
export const SUCCEEDED = 0;
export const FAILED = 1;
export const MISUSED = 2;
/** The command's exit status. */
export type Status = typeof SUCCEEDED | typeof FAILED | typeof MISUSED;
