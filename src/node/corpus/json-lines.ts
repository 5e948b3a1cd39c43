import type { Line } from "../read-lines.js";
import type { Sentence } from "./sentence.js";
import { isInput } from "./sentence.js";

/** The fields that may hold the sentence. Words that are split already come before their text. */
const FIELDS = ["tokens", "words", "text", "sentence"];
/** Writing an `id` out, and sending a token to another thread, both recurse on its depth. */
const DEEPEST = 100;

/** Reads a string, an array of words or tokens, or an object that holds one and perhaps an `id` and a `line`. */
export function sentenceOfJSON({ text, line }: Line): Sentence {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    const fault = `Line ${line} is not JSON: ${(error as SyntaxError).message}. JSON Lines has one whole value on each line.`;
    return { input: text, line, fault };
  }
  if (isTooDeep(value)) return { input: text, line, fault: `Line ${line} is nested more than ${DEEPEST} deep.` };
  if (isInput(value)) return { input: value, line };
  const fields = new Map(Object.entries(value ?? {}).map(([name, field]) => [name.toLowerCase(), field]));
  const id = exactId(fields.get("id"), text);
  const input = FIELDS.map((name) => fields.get(name)).find(isInput);
  if (input !== undefined) return { input, line: ownLine(fields.get("line")) ?? line, id };
  const fault = `Line ${line} has no sentence. Give a string or an array, alone or in one of the fields ${FIELDS.join(", ")}.`;
  return { input: text, line, id, fault };
}

function isTooDeep(value: unknown): boolean {
  const isNested = (part: unknown): part is object => typeof part === "object" && part !== null;
  let level = [value].filter(isNested);
  for (let depth = 0; depth < DEEPEST && level.length > 0; depth++) {
    level = level.flatMap((part) => Object.values(part).filter(isNested));
  }
  return level.length > 0;
}

/** A sentence that was taken out of a larger file may say where it stood there. */
function ownLine(line: unknown): number | undefined {
  return typeof line === "number" && Number.isInteger(line) && line > 0 ? line : undefined;
}

/** A 64-bit key would come back rounded, and so as another sentence's. Its digits are kept, as a string. */
function exactId(id: unknown, text: string): unknown {
  if (!Number.isInteger(id) || Number.isSafeInteger(id)) return id;
  const written = Array.from(text.matchAll(/"id"\s*:\s*(-?\d+)/gi), ([, digits]) => digits);
  return written.find((digits) => Number(digits) === id) ?? id;
}
