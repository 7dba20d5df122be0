import type { Limits } from '@streamfiddle/core/limits';

/** Bytes that a run may still record. An upstream job leaves half of them to the traced one. */
class Allowance {
  readonly #most: number;
  #left: number;

  constructor(most: number) {
    this.#most = most;
    this.#left = most;
  }

  leftFor(upstream: boolean): number {
    return this.#left - (upstream ? this.#most / 2 : 0);
  }

  spend(bytes: number): void {
    this.#left -= bytes;
  }
}

/** The share of a log that the steps of table data may take, so that they never stop a run. */
const STEPS_SHARE = 1 / 3;

/** What the steps of a run's jobs may add to its log. */
export class RecordingRoom {
  /** For what operators did, and their state. */
  readonly probes: Allowance;
  /** For all else in a step. */
  readonly steps: Allowance;

  constructor(readonly limits: Limits) {
    this.probes = new Allowance(limits.recordingBytes);
    this.steps = new Allowance(limits.changelogBytes * STEPS_SHARE);
  }
}
