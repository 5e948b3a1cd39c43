import { expectedSymbols, failedGuards, rulesInProgress } from "../../chart/expectations.js";
import type { RecordedChart } from "../../chart/recorded-chart.js";
import { sourceLines } from "../../tokens/sources/source-lines.js";
import { TextSource } from "../../tokens/sources/text-source.js";
import { sortedNames, tokenSymbols } from "../expected-names.js";
import type { Job } from "../input-reader.js";
import { writtenProgress } from "../rule-progress.js";
import { writeFailure } from "./failure-message.js";
import { findFragments } from "./fragments.js";
import { grammarHints, guardHints, keywordHints, tokenHints } from "./hints.js";
import { type Failure, ParseError } from "./parse-error.js";
import { sightInLattice, sightInText, wordsBetween } from "./sighting.js";
import { findUnknownWords } from "./unknown-words.js";
import { summariseExpected } from "./word-classes.js";

/** Parses a rejected input again as far as it got, and there looks at all that the lookahead had hidden. */
export function explainFailure(job: Job, chart: RecordedChart): ParseError {
  const { source, reader, gaps } = job;
  const { grammar, plain } = reader.compiled;
  const set = chart.setCount - 1;
  const place = chart.place(set);
  const index = chart.position(set);
  const { called, progress, guards, complete } = job.machine.pool.use(job.task, (run) => {
    while (run.set < set - 1) run.step();
    run.stepUnfiltered();
    const { engine } = run;
    return {
      called: expectedSymbols(engine),
      progress: rulesInProgress(engine),
      guards: failedGuards(engine),
      complete: run.endsGoal(),
    };
  });

  const terminals = tokenSymbols(plain, called, gaps);
  const input = source instanceof TextSource ? source : reader.asLattice(source);
  const lattice = input instanceof TextSource ? undefined : input;
  const sighting =
    input instanceof TextSource ? sightInText(input, place, terminals) : sightInLattice(input, place, job.task.offset);
  const { received, offset } = sighting;
  const location = offset === undefined ? undefined : sourceLines(reader, sighting.shown).locate(offset);
  const unknownWords = lattice === undefined ? [] : findUnknownWords(lattice, reader, place);
  const culprit = unknownWords.some((word) => word.index === index) ? "unknown-word" : "unexpected-token";
  const failure: Failure = {
    kind: received === undefined ? "unexpected-end" : culprit,
    index,
    offset,
    line: location?.line,
    column: location?.column,
    received,
    expected: sortedNames(plain, terminals),
    surplus: complete && received !== undefined,
    unknownWords,
    closestRules: writtenProgress(grammar, progress),
    fragments: lattice === undefined ? [] : findFragments(job, lattice),
  };
  const message = writeFailure(failure, {
    sighting,
    expected: summariseExpected(plain, terminals, called),
    hints: [
      ...(lattice === undefined ? keywordHints(plain, terminals, sighting) : tokenHints(job, lattice, place)),
      ...guardHints(plain, guards),
      ...grammarHints(job),
    ],
    wordsFrom: lattice && ((position) => wordsBetween(lattice, lattice.positions.indexOf(position), place).join(" ")),
  });
  return new ParseError(message, failure);
}
