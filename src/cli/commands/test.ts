import type { Command } from "commander";
import { LimitError } from "../../limits/limit-error.js";
import type { Parser } from "../../parser/parser.js";
import { openParser, type ParserFlags, takeParser } from "../grammar-options.js";
import { inputName } from "../input-options.js";
import { FAILED } from "../io.js";
import type { Session } from "../session.js";
import { readTestFile, type TestCase } from "../test-file.js";
import { indented, oneLine, parses, plural, withFlagNames } from "../wording.js";

interface Outcome extends TestCase {
  /** Absent past a limit. */
  readonly count?: string;
  readonly passed: boolean;
  /** Why a test that failed has no parse. */
  readonly message?: string;
}

export function define(command: Command, session: Session): void {
  takeParser(command)
    .argument("<sentences>", 'a file of lines "N : words", where N is the number of parses; - is standard input')
    .action((grammar: string, file: string, flags: ParserFlags) => test(grammar, file, flags, session));
}

async function test(grammar: string, file: string, flags: ParserFlags, session: Session): Promise<void> {
  const { parser } = await openParser(grammar, flags, session);
  const results: Outcome[] = [];
  for (const testCase of await readTestFile(file, session)) {
    const outcome = outcomeOf(testCase, parser);
    results.push(outcome);
    if (!outcome.passed && !flags.json) await session.print(describeFailure(outcome, file, session));
  }
  const total = results.length;
  const passed = results.filter((outcome) => outcome.passed).length;
  const failed = total - passed;
  if (failed > 0) session.status = FAILED;
  if (flags.json) return session.printJSON({ total, passed, failed, results });
  await session.print(session.paint(failed > 0 ? "red" : "green", `${passed} of ${plural(total, "test")} passed`));
}

function outcomeOf(testCase: TestCase, parser: Parser): Outcome {
  try {
    const parsing = parser.parse(testCase.sentence);
    const count = parsing.success ? String(parsing.forest().count()) : "0";
    const passed = count === testCase.expected;
    return { ...testCase, count, passed, message: passed ? undefined : parsing.error?.message };
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    return { ...testCase, passed: false, message: withFlagNames(error.message) };
  }
}

function describeFailure(
  { line, sentence, expected, count, message }: Outcome,
  file: string,
  session: Session,
): string {
  const found = count === undefined ? "not parsed" : `found ${parses(count)}`;
  const place = session.paint("red", `${inputName(file)}:${line}:`);
  const heading = `${place} expected ${parses(expected)}, ${found}: ${oneLine(sentence)}`;
  return message === undefined ? heading : `${heading}\n${indented(message)}`;
}
