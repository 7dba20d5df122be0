import type { Flink } from '@streamfiddle/core/fiddles';
import type { VersionStanding } from '@streamfiddle/core/versions';
import type { ExecutorStatus, ServedVersion } from '@streamfiddle/runner';
import { createRuleTaker, type RuleTaker, type RuleTakerOptions } from './rules/rule-taker';
import { createRunTaker, type RunTaker } from './runs/run-taker';

/** One version of Flink on this worker: its engine, and what takes work for it from its queues. */
export class Station {
  readonly flink: Flink;
  readonly runs: RunTaker;
  readonly rules: RuleTaker;
  #ready = false;
  #taking = false;

  constructor(
    readonly served: ServedVersion,
    parts: Omit<RuleTakerOptions, 'executor'>,
  ) {
    this.flink = served.standing(false).flink;
    const own = { ...parts, executor: served.executor, flink: this.flink };
    this.runs = createRunTaker(own);
    this.rules = createRuleTaker(own);
  }

  get standing(): VersionStanding {
    return this.served.standing(this.#ready);
  }

  /** Whoever learns that the engine is ready finds that runs are being taken. */
  async status(onChange: () => Promise<void>): Promise<ExecutorStatus> {
    const status = await this.served.executor.status();
    const taking = status.ready || this.served.wakesForRuns;
    if (status.ready !== this.#ready || taking !== this.#taking) {
      [this.#ready, this.#taking] = [status.ready, taking];
      await Promise.all([onChange(), this.runs.setTaking(taking), this.rules.setTaking(taking)]);
    }
    return status;
  }
}
