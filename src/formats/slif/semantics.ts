import type { Alternative } from "../../grammar/definition.js";
import { hasValue } from "../../grammar/expression.js";
import type { SlifLexeme } from "./lexemes.js";
import type { Production } from "./productions.js";

type Warn = (message: string, offset: number) => void;

const rankOf = ({ written }: Production): number => Number(written.adverbs.get("rank")?.value ?? 0);

/** Turns the adverbs of structural rules into names for actions, and ranks into weights. */
export class Semantics {
  private readonly weights: Map<number, number>;
  private readonly reported = new Set<string>();

  constructor(
    productions: readonly Production[],
    private readonly warn: Warn,
  ) {
    // Only the order of ranks counts, so the weights go 1/3, 1/2, 1, 2, 3 whatever the numbers are.
    const ranks = [...new Set([0, ...productions.map(rankOf)])].sort((a, b) => a - b);
    const zero = ranks.indexOf(0);
    this.weights = new Map(ranks.map((rank, at) => [rank, at < zero ? 1 / (1 + zero - at) : 1 + at - zero]));
  }

  /** The highest rank comes first, since that decides between trees of equal weight. */
  alternativesOf(productions: readonly Production[]): Alternative[] {
    return productions
      .toSorted((a, b) => rankOf(b) - rankOf(a))
      .map((production) => {
        const { items, place, written } = production;
        const nullRanking = written.adverbs.get("null-ranking");
        if (nullRanking) {
          this.warnOnce("null-ranking has no effect: the first child takes as much as it can.", nullRanking);
        }
        return { items, place, name: this.nameOf(production), weight: this.weights.get(rankOf(production)) };
      });
  }

  private nameOf(production: Production): string | undefined {
    const { adverbs } = production.written;
    const { defaults } = production.rule;
    const action = adverbs.get("action") ?? defaults.get("action");
    const candidates = [adverbs.get("action"), adverbs.get("name"), adverbs.get("bless"), action];
    const name = candidates.find((candidate) => candidate !== undefined && candidate.kind !== "builtin");
    if (name !== undefined || action === undefined || isOurDefault(action.value, production)) return name?.value;
    const advice = "Pass evaluate an action of that name, or else one child passes up and several make an array.";
    this.warnOnce(`The built-in action ${action.value} is not run. ${advice}`, action);
    return action.value;
  }

  private warnOnce(message: string, { offset }: SlifLexeme): void {
    if (!this.reported.has(message)) this.warn(message, offset);
    this.reported.add(message);
  }
}

/** Whether a built-in action gives what an alternative gives without any action. */
function isOurDefault(action: string, { items, written }: Production): boolean {
  const passesUp = written.quantifier === undefined && items.filter(hasValue).length === 1;
  return passesUp ? action === "::first" : ["::array", "[values]", "[value]"].includes(action);
}
