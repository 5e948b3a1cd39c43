import { NONE, type SymbolId } from "../grammar/plain-grammar.js";
import type { Budget } from "../limits/budget.js";
import type { TokenReceiver, TokenSource } from "../tokens/sources/token-source.js";
import { Arrivals, LeafRecords } from "./arrivals.js";
import { Engine, type EngineMark, type GuardJudge } from "./engine.js";
import { RecordedChart } from "./recorded-chart.js";
import type { EntryId } from "./records/entries.js";
import type { SetId } from "./records/sets.js";
import type { Viable } from "./tables/lookahead.js";
import type { RunTables } from "./tables/run-tables.js";

/** What a run is to parse. */
export interface Task {
  readonly source: TokenSource;
  readonly goal: SymbolId;
  readonly place: number;
  /** Where the user asked to begin. A nested run has none. */
  readonly offset?: number;
  /** Whether the goal may end anywhere, rather than only at the end of the input. */
  readonly prefix: boolean;
  readonly guards: GuardJudge | undefined;
}

/** A moment between two sets of a run. */
export interface RunMark {
  readonly engine: EngineMark;
  readonly leaves: number;
  readonly arrivals: readonly number[];
}

/** Takes an engine through an input, set by set. One object serves many runs in turn, to reuse its arrays. */
export class Run implements TokenReceiver {
  readonly engine: Engine;
  /** The place of the latest set. */
  place = 0;
  /** The latest set in which the goal was accepted, or `NONE`; and its place. */
  acceptedSet: SetId = NONE;
  acceptedPlace = 0;
  /** The entry `S., 0` of that set. Where nothing was scanned, shortcuts may have left it out. */
  private acceptingEntry: EntryId = NONE;
  private task!: Task;
  private recordsLinks = true;
  private readonly arrivals: Arrivals;
  private readonly leaves: LeafRecords;
  /** The chart that looks at these arrays, until the next run begins. */
  private lent: RecordedChart | undefined = undefined;

  constructor(
    readonly tables: RunTables,
    readonly budget: Budget,
  ) {
    this.engine = new Engine(tables, budget);
    this.arrivals = new Arrivals(budget);
    this.leaves = new LeafRecords(budget);
  }

  get set(): SetId {
    return this.engine.set;
  }

  /** Whether there is another set to build. */
  get canStep(): boolean {
    if (this.engine.set === NONE) return true;
    return this.arrivals.count > 0 && (this.acceptedSet === NONE || this.task.prefix);
  }

  get nextPlace(): number {
    return this.engine.set === NONE ? this.task.place : this.arrivals.nextPlace();
  }

  begin(task: Task, recordsLinks: boolean): void {
    this.lent?.expire();
    this.lent = undefined;
    this.arrivals.clear();
    this.leaves.clear();
    this.task = task;
    this.recordsLinks = recordsLinks;
    this.acceptedSet = NONE;
    this.engine.begin(task.goal, task.guards, recordsLinks);
  }

  stepToEnd(): void {
    while (this.canStep) this.step();
  }

  /** Builds the next set, and scans the tokens that start there. */
  step(): void {
    const { source, goal, prefix } = this.task;
    const place = this.nextPlace;
    const mayEnd = prefix || source.isEnd(place);
    const next = this.tables.shortcuts.lookahead ? source.upcoming(place) : NONE;
    const { lookahead } = this.tables;
    this.open(place, next === NONE ? lookahead.unfiltered : lookahead.viable(next, mayEnd ? goal : NONE));
    this.engine.closeSet();
    if (mayEnd && this.endsGoal() && (prefix || !source.mustGoOn?.(place, this))) {
      this.acceptedSet = this.engine.set;
      this.acceptedPlace = place;
      this.acceptingEntry = this.engine.entries.find(goal, 0);
      if (!prefix) return;
    }
    source.scan(place, this);
  }

  /** Builds the next set in full, as if any token might follow, and scans nothing. */
  stepUnfiltered(): void {
    this.open(this.nextPlace, this.tables.lookahead.unfiltered);
    this.engine.closeSet();
  }

  /** Opens the next set and scans into it. The caller may call more symbols, and then closes it. */
  open(place: number, viable: Viable): void {
    const { engine, task } = this;
    this.budget.checkTime();
    this.place = place;
    engine.openSet(place, task.source.position(place, engine.set + 1), viable);
    if (engine.set === 0) engine.callRule(task.goal, NONE);
    if (!this.recordsLinks) this.leaves.count = 0;
    this.arrivals.scanInto(engine, place, this.leaves);
  }

  /** Whether the goal spans from the first set to the latest. */
  endsGoal(): boolean {
    const { engine } = this;
    return engine.set === 0 ? engine.isEmpty(this.task.goal) : engine.entries.find(this.task.goal, 0) !== NONE;
  }

  expects(symbol: SymbolId): boolean {
    return this.engine.expects(symbol);
  }

  receive(symbol: SymbolId, place: number, token: number, end: number): void {
    this.arrivals.add(symbol, this.engine.set, place, token, end);
  }

  mark(): RunMark {
    return { engine: this.engine.mark(), leaves: this.leaves.count, arrivals: this.arrivals.save() };
  }

  rewind(mark: RunMark): void {
    this.engine.rewind(mark.engine);
    this.leaves.count = mark.leaves;
    this.arrivals.restore(mark.arrivals);
    if (this.acceptedSet > this.engine.set) this.acceptedSet = NONE;
  }

  /** What the forest and the textbook chart are made from. It is good until the next `begin`. */
  finish(): RecordedChart {
    const { engine, task } = this;
    const acceptance = { goal: task.goal, set: this.acceptedSet, entry: this.acceptingEntry };
    this.lent = new RecordedChart(engine, this.leaves, task, acceptance);
    return this.lent;
  }
}
