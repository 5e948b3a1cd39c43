import type { Completion, RecordedChart } from "../chart/recorded-chart.js";
import type { Task } from "../chart/run.js";
import { RunPool } from "../chart/run-pool.js";
import type { RunTables } from "../chart/tables/run-tables.js";
import { ForestFactory } from "../forest/factory/forest-factory.js";
import { DerivationReader } from "../forest/factory/read-derivation.js";
import type { ForestStore } from "../forest/store.js";
import type { Legend } from "../grammar/plain-grammar.js";
import { Budget, type Limits } from "../limits/budget.js";
import type { Derivation } from "../tree/derivation.js";

/** One set of run tables, with the scratch space that is reused from parse to parse. */
export class Machine {
  readonly pool: RunPool;
  private factory: ForestFactory | undefined = undefined;
  private reader: DerivationReader | undefined = undefined;

  constructor(
    readonly tables: RunTables,
    private readonly legend: Legend,
    private readonly limits: Required<Limits>,
  ) {
    this.pool = new RunPool(tables, limits);
  }

  record(task: Task): RecordedChart {
    return this.pool.use(task, true, (run) => {
      run.stepToEnd();
      return run.finish();
    });
  }

  buildForests(chart: RecordedChart, roots: readonly Completion[]): ForestStore[] {
    const factory = this.factory ?? new ForestFactory(this.tables, this.legend, new Budget(this.limits));
    // Scratch space that an error leaves half filled is not put back.
    this.factory = undefined;
    const stores = factory.build(chart, roots);
    this.factory = factory;
    return stores;
  }

  readDerivation(chart: RecordedChart): Derivation | undefined {
    const reader = this.reader ?? new DerivationReader(this.legend, new Budget(this.limits));
    this.reader = undefined;
    const derivation = reader.read(chart);
    this.reader = reader;
    return derivation;
  }
}
