import { Readable, Writable } from "node:stream";
import { run } from "../../src/cli/run.js";

export const TELESCOPE = "examples/telescope.cfg";
export const AMBIGUOUS = "John saw Mary with a telescope";

/** Runs the command in this process. `terminals` names the streams that pass for one, and `both` is as a screen shows it. */
export async function earleywood(argv, { input = "", env = {}, terminals = [], stdin, stdout } = {}) {
  const written = { stdout: "", stderr: "", both: "" };
  function sink(name) {
    const stream = new Writable({
      write(chunk, _encoding, done) {
        written[name] += chunk;
        written.both += chunk;
        done();
      },
    });
    return Object.assign(stream, terminals.includes(name) && { isTTY: true, columns: 100 });
  }
  const io = { stdin: stdin ?? Readable.from([input]), stdout: stdout ?? sink("stdout"), stderr: sink("stderr"), env };
  const status = await run(argv, io);
  return { status, ...written };
}

export function jsonLines(text) {
  return text
    .split("\n")
    .slice(0, -1)
    .map((line) => JSON.parse(line));
}
