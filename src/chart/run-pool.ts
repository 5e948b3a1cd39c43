import { Budget, type Limits } from "../limits/budget.js";
import { Run, type Task } from "./run.js";
import type { RunTables } from "./tables/run-tables.js";

/** More idle runs than this are left over from deeply nested guards, and not worth keeping. */
const MOST_IDLE = 64;

/** Lends out runs over one set of tables. Runs may nest, and all share one budget. */
export class RunPool {
  budget: Budget;
  private idle: Run[] = [];
  private lent = 0;

  constructor(
    readonly tables: RunTables,
    private readonly limits: Required<Limits>,
  ) {
    this.budget = new Budget(limits);
  }

  /** Does some work with a run that has begun a task. Whatever happens, the pool serves again afterwards. */
  use<Result>(task: Task, recordsLinks: boolean, work: (run: Run) => Result): Result {
    const { lent } = this;
    if (lent === 0) this.budget.restartClock();
    try {
      const run = this.borrow(task, recordsLinks);
      const result = work(run);
      this.giveBack(run);
      return result;
    } catch (error) {
      this.lent = lent;
      this.startAfresh();
      throw error;
    }
  }

  /** For work inside `use` that needs more runs. */
  borrow(task: Task, recordsLinks: boolean): Run {
    const run = this.idle.pop() ?? new Run(this.tables, this.budget);
    this.lent++;
    run.begin(task, recordsLinks);
    return run;
  }

  giveBack(run: Run): void {
    run.clear();
    this.idle.push(run);
    if (--this.lent === 0 && this.idle.length > MOST_IDLE) this.startAfresh();
  }

  private startAfresh(): void {
    this.idle = [];
    this.budget = new Budget(this.limits);
  }
}
