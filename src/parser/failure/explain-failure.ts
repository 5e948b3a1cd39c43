import { expectedSymbols, rulesInProgress } from "../../chart/expectations.js";
import type { RecordedChart } from "../../chart/recorded-chart.js";
import { locate } from "../../text/location.js";
import { didYouMean } from "../../text/nearest.js";
import type { Lattice } from "../../tokens/sources/lattice.js";
import { TextSource } from "../../tokens/sources/text-source.js";
import { categoriesOf } from "../../tokens/token.js";
import { sortedNames, tokenSymbols } from "../expected-names.js";
import type { Job } from "../input-reader.js";
import { writtenProgress } from "../rule-progress.js";
import { quote, writeFailure } from "./failure-message.js";
import { findFragments } from "./fragments.js";
import { type Failure, ParseError } from "./parse-error.js";
import { shortestToken, sightInLattice, sightInText, wordsBetween } from "./sighting.js";
import { findUnknownWords } from "./unknown-words.js";
import { summariseExpected } from "./word-classes.js";

const MOST_UNDEFINED = 5;

/** Parses a rejected input again as far as it got, and there looks at all that the lookahead had hidden. */
export function explainFailure(job: Job, chart: RecordedChart): ParseError {
  const { source, reader, gaps } = job;
  const { grammar, plain } = reader.compiled;
  const set = chart.setCount - 1;
  const place = chart.place(set);
  const index = chart.position(set);
  const { called, progress, complete } = job.machine.pool.use(job.task, (run) => {
    while (run.set < set - 1) run.step();
    run.stepUnfiltered();
    return { called: expectedSymbols(run.engine), progress: rulesInProgress(run.engine), complete: run.endsGoal() };
  });

  const terminals = tokenSymbols(plain, called, gaps);
  const input = source instanceof TextSource ? source : reader.asLattice(source);
  const lattice = input instanceof TextSource ? undefined : input;
  const sighting = input instanceof TextSource ? sightInText(input, place, terminals) : sightInLattice(input, place);
  const { received, offset } = sighting;
  const location = offset === undefined ? undefined : locate(sighting.shown, offset);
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
    hints: [...(lattice === undefined ? [] : tokenHints(job, lattice, place)), ...grammarHints(job)],
    wordsFrom: lattice && ((position) => wordsBetween(lattice, lattice.positions.indexOf(position), place).join(" ")),
  });
  return new ParseError(message, failure);
}

function tokenHints({ reader }: Job, lattice: Lattice, place: number): string[] {
  const { vocabulary } = reader.compiled;
  const token = lattice.tokens[shortestToken(lattice, place)];
  if (token === undefined) {
    return place < lattice.lastPlace ? ["No token of the lattice starts there, and no other path gets further."] : [];
  }
  const readings = lattice.tokens.slice(lattice.firstTokens[place], lattice.firstTokens[place + 1]);
  const categories = [...new Set(readings.filter(({ to }) => to === token.to).flatMap(categoriesOf))].slice(0, 8);
  if (categories.length === 0) return [];
  const stray = categories.find((name) => vocabulary.byCategory(name).length === 0);
  const hint = `${quote(token.text)} was read as ${categories.join(" or ")}.`;
  return [
    stray === undefined ? hint : `${hint} The grammar has no ${stray}.${didYouMean(stray, vocabulary.categories())}`,
  ];
}

/** A rule that can never be finished is not even begun, so a symbol without rules makes a parse fail early. */
function grammarHints({ reader, gaps }: Job): string[] {
  const { grammar, plain } = reader.compiled;
  const supplied = sortedNames(plain, gaps);
  const names = grammar.diagnostics.flatMap(({ kind, symbol }) =>
    kind === "undefined" && symbol !== undefined && !supplied.includes(symbol) ? symbol : [],
  );
  if (names.length === 0) return [];
  const listed = names.slice(0, MOST_UNDEFINED).join(", ") + (names.length > MOST_UNDEFINED ? ", …" : "");
  return [
    `No rule or token supplies ${listed}, so the rules that need ${names.length > 1 ? "them" : "it"} were not tried.`,
  ];
}
