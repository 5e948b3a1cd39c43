import { decode, type Source } from "../text/decode.js";
import { FormatError, UsageError } from "../text/errors.js";
import { locate } from "../text/location.js";
import { Lexicon, type LexiconOptions } from "./lexicon.js";
import { checkedEntries, type LexiconEntries, type LexiconEntry } from "./lexicon-entries.js";
import { entriesOfTable } from "./lexicon-table.js";

/** A bracket that goes on as JSON does, and not as a table whose first word is a bracket. */
const JSON_START = /^\s*(?:\{\s*(?:["'}]|\w+\s*:)|\[\s*[[{\]"])/;
/** How a zip file and an old Excel file begin. */
const WORKBOOK_START = /^(?:PK\p{Cc}{2}|ÐÏ\p{Cc}à)/u;

/**
 * Reads a lexicon from TSV, CSV or JSON, told apart by their contents. A table's columns are `word`, `category`,
 * `weight` and `value`: in that order, or in any under a header. JSON holds what `new Lexicon` takes.
 */
export function readLexicon(source: Source, options: LexiconOptions = {}): Lexicon {
  const text = decode(source);
  if (WORKBOOK_START.test(text))
    throw new FormatError("This is a workbook or an archive. Save the sheet as CSV or TSV.");
  const entries = JSON_START.test(text) ? entriesOfJSON(text) : entriesOfTable(text);
  if (entries.length === 0)
    throw new FormatError("The lexicon has no entries. Give a word and its category on each line.");
  return new Lexicon(entries, options);
}

function entriesOfJSON(text: string): LexiconEntry[] {
  try {
    const data: unknown = JSON.parse(text);
    const entries = (Array.isArray(data) ? data.map(withOwnFields) : data) as LexiconEntries;
    return Array.from(checkedEntries(entries), ({ text, reading }) => ({ text, ...reading }));
  } catch (error) {
    if (error instanceof UsageError) throw new FormatError(error.message);
    if (!(error instanceof SyntaxError)) throw error;
    const offset = /position (\d+)/.exec(error.message)?.[1];
    const place = offset === undefined ? undefined : locate(text, Number(offset));
    const lead = place === undefined ? "" : `Line ${place.line}, column ${place.column}: `;
    throw new FormatError(`${lead}The lexicon is not valid JSON. ${error.message.replace(/\s+/g, " ")}`, place);
  }
}

/** A sheet exported as JSON names the text as its column does, and has `null` for an empty cell. */
function withOwnFields(entry: unknown): unknown {
  if (typeof entry !== "object" || entry === null || Array.isArray(entry)) return entry;
  const given = Object.entries(entry).filter(([, value]) => value !== null);
  return Object.fromEntries(given.map(([field, value]) => [field === "word" ? "text" : field, value]));
}
