import type { Table } from '@streamfiddle/core/tables';
import type { Operator, OperatorProgress, Step } from '@streamfiddle/core/trace';
import { explainSilence } from '@streamfiddle/core/waiting';
import type { JobInput } from '../feeding/job-input';
import type { RunScope } from '../run-scope';

export interface ReportOptions {
  scope: RunScope;
  job: number;
  operators: Operator[];
  inputs: JobInput[];
  /** Given for the one job of a run whose silence is explained. */
  silence: { steps: readonly Step[]; tables: () => Table[] } | null;
}

/** Logs a job's counters, and why it is silent, each time that either has changed. */
export class ProgressReport {
  readonly #options: ReportOptions;
  #lastProgress = '';
  #lastWaiting = '[]';
  #ended = false;

  constructor(options: ReportOptions) {
    this.#options = options;
  }

  /** While rows are still being fed, a wait would end with the next one, so none is reported. */
  update(counters: OperatorProgress[], state: 'feeding' | 'fed' | 'ended'): void {
    if (this.#ended) return;
    const { scope, job, operators, inputs, silence } = this.#options;
    const ended = (this.#ended = state === 'ended');
    const scanned = inputs.filter((input) => input.feeds.length > 0);
    const progress = {
      operators: counters,
      inputs: scanned.map((input) => input.progress(counters)),
    };
    const progressText = JSON.stringify([progress, ended]);
    if (progressText !== this.#lastProgress) scope.emit({ type: 'progress', job, progress, ended });
    this.#lastProgress = progressText;

    if (!silence || state === 'feeding') return;
    const { steps, tables } = silence;
    const waiting = explainSilence({ operators, progress, ended, steps, tables: tables() });
    const waitingText = JSON.stringify(waiting);
    if (waitingText !== this.#lastWaiting) scope.emit({ type: 'waiting', waiting });
    this.#lastWaiting = waitingText;
  }
}
