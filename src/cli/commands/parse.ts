import { type Command, Option } from "commander";
import { resultsOf } from "../../node/corpus/parse-corpus.js";
import { DEFAULT_TREES, type SentenceResult, type TreeOptions } from "../../node/corpus/result.js";
import { CorpusSummary } from "../corpus-summary.js";
import { type InputFlags, openWork, takeSentences, type Work } from "../input-options.js";
import { FAILED } from "../io.js";
import { wholeNumber } from "../option-values.js";
import type { Progress } from "../progress.js";
import { inCommandTerms, resultText } from "../result-text.js";
import type { Session } from "../session.js";

interface Flags extends InputFlags, TreeOptions {
  readonly jobs?: number;
  readonly allowFailures?: boolean;
}

export function define(command: Command, session: Session): void {
  takeSentences(command)
    .option("-n, --trees <count>", `how many trees to print (default: ${DEFAULT_TREES})`, wholeNumber(0))
    .addOption(
      new Option("--best <count>", "print the heaviest trees, with their log weights")
        .argParser(wholeNumber(1))
        .conflicts("trees"),
    )
    .option("-j, --jobs <count>", "parse in this many threads", wholeNumber(1))
    .option("--allow-failures", "exit with status 0 even where sentences fail")
    .action(async (grammar: string, given: string[], flags: Flags) => {
      await parse(await openWork(grammar, given, flags, session), flags, session);
    });
}

async function parse(work: Work, flags: Flags, session: Session): Promise<void> {
  const { parser, setup, sentences, isCorpus } = work;
  const summary = new CorpusSummary();
  const progress = isCorpus ? await progressFor(flags, session) : undefined;
  try {
    for await (const raw of resultsOf(parser, setup, sentences, isCorpus ? flags : { ...flags, jobs: 1 })) {
      const result = inCommandTerms(raw);
      if (flags.json) await session.printJSON(result);
      else await session.print(resultText(result, treeLines(result), isCorpus, session));
      if (session.output.isClosed) return;
      summary.add(result);
      progress?.update(result.line ?? 0, summary);
    }
  } finally {
    progress?.stop();
  }
  if (summary.parsed < summary.sentences && !flags.allowFailures) session.status = FAILED;
  await session.output.flush();
  if (isCorpus && summary.sentences !== 1 && !session.output.isClosed) session.note(String(summary));
}

/** Where results go to the terminal too, they are the progress, and a bar would be torn by them. */
async function progressFor({ input }: Flags, session: Session): Promise<Progress | undefined> {
  const { stdout, stderr, env } = session.io;
  if (session.isQuiet || !stderr.isTTY || stdout.isTTY || env.TERM === "dumb") return undefined;
  if ((input ?? "-") === "-" && session.io.stdin.isTTY) return undefined;
  const { startProgress } = await import("../progress.js");
  return startProgress(input, stderr);
}

function treeLines({ trees = [], logWeights }: SentenceResult): string[] {
  return trees.map((tree, index) => (logWeights === undefined ? tree : `${logWeights[index].toFixed(4)} ${tree}`));
}
