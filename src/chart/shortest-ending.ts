import { Heap } from "../collections/heap.js";
import { NONE, type SymbolId } from "../grammar/plain-grammar.js";
import type { ShortestStrings } from "../grammar/shortest.js";
import type { Engine } from "./engine.js";
import { advancedItems, rulesThrough } from "./expectations.js";
import type { SetId } from "./records/sets.js";
import { membersOf } from "./tables/groups.js";
import type { RunTables } from "./tables/run-tables.js";
import type { StateId } from "./tables/states.js";

/** A way to end `symbol` from `origin`: what was needed before, then the `rest` of one of its rules. */
interface Ending {
  readonly length: number;
  readonly symbol: SymbolId;
  readonly origin: SetId;
  readonly rest: readonly SymbolId[];
  readonly before: Ending | undefined;
}

/** Finds the fewest tokens that finish a sentence, by a shortest path through the callers, up to the goal. */
export class ShortestEnding {
  private readonly rests = new Map<StateId, readonly SymbolId[]>();

  constructor(
    private readonly tables: RunTables,
    private readonly shortest: ShortestStrings,
  ) {}

  /** The symbols of those tokens, after a latest set that was built without lookahead; nothing if there is no sentence. */
  find(engine: Engine, goal: SymbolId): SymbolId[] | undefined {
    const { shortest } = this;
    const { lhs, symbolCount } = this.tables.states;
    if (engine.set === 0) return Number.isFinite(shortest.lengths[goal]) ? shortest.spell([goal]) : undefined;
    if (engine.entries.find(goal, 0) !== NONE) return [];

    const queue = new Heap<Ending>((a, b) => a.length - b.length);
    const finishRule = (state: StateId, origin: SetId, before?: Ending): void => {
      const rest = this.restOf(state);
      queue.push({ length: (before?.length ?? 0) + shortest.lengthOf(rest), symbol: lhs[state], origin, rest, before });
    };
    for (const { state, origin } of advancedItems(engine)) finishRule(state, origin);
    const done = new Set<number>();
    for (let ending = queue.pop(); ending !== undefined; ending = queue.pop()) {
      const { symbol, origin } = ending;
      if (symbol === goal && origin === 0) return shortest.spell(restsOf(ending));
      if (done.has(origin * symbolCount + symbol)) continue;
      done.add(origin * symbolCount + symbol);
      for (const [target, from] of this.callersOf(engine, symbol, origin)) finishRule(target, from, ending);
    }
    return undefined;
  }

  private *callersOf({ callers, predictions }: Engine, symbol: SymbolId, set: SetId): Generator<[StateId, SetId]> {
    const { states, shortcuts } = this.tables;
    for (let caller = callers.first(set, symbol); caller !== NONE; caller = callers.next(caller)) {
      yield [callers.target(caller), callers.origin(caller)];
    }
    if (!shortcuts.implicitPredictions) return;
    for (const target of membersOf(states.firstUses, symbol)) {
      if (predictions.has(set, states.lhs[target])) yield [target, set];
    }
  }

  /** Of the rules through a state, the symbols after the dot that take the fewest tokens. */
  private restOf(state: StateId): readonly SymbolId[] {
    const { shortest } = this;
    const { states, grammar } = this.tables;
    const rest =
      this.rests.get(state) ??
      rulesThrough(state, states)
        .map((rule) => grammar.rules[rule].rhs.slice(states.dot[state]))
        .reduce((best, next) => (shortest.lengthOf(next) < shortest.lengthOf(best) ? next : best));
    this.rests.set(state, rest);
    return rest;
  }
}

function restsOf(last: Ending): SymbolId[] {
  const rests: (readonly SymbolId[])[] = [];
  for (let ending: Ending | undefined = last; ending !== undefined; ending = ending.before) rests.push(ending.rest);
  return rests.reverse().flat();
}
