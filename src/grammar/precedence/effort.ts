/** Ends an attempt that has taken more steps than it may. It never reaches a user. */
export class TooTangled extends Error {}

/** Counts the steps of one attempt. A step is about the work of looking at one group on a walk. */
export class Effort {
  constructor(private stepsLeft: number) {}

  spend(steps: number): void {
    this.stepsLeft -= steps;
    if (this.stepsLeft < 0) throw new TooTangled();
  }
}

/** The steps that it takes to make something that is looked up by a key: a group, a stop, a bundle or a rule. */
export const STEPS_TO_MAKE = 40;
