import type { Operator, OperatorProgress } from '@streamfiddle/core/trace';
import type { JobInput } from '../feeding/job-input';
import type { RunScope } from '../run-scope';
import type { SilenceReport, Subject } from './silence-report';

export interface ReportOptions {
  scope: RunScope;
  job: number;
  operators: Operator[];
  inputs: JobInput[];
  silence: SilenceReport;
  subject: Subject;
}

/** Logs a job's counters each time that they have changed, and has its silence explained. */
export class ProgressReport {
  readonly #options: ReportOptions;
  #lastProgress = '';
  #ended = false;

  constructor(options: ReportOptions) {
    this.#options = options;
  }

  /** While rows are still being fed, a wait would end with the next one, so none is reported. */
  update(counters: OperatorProgress[], state: 'feeding' | 'fed' | 'ended'): void {
    if (this.#ended) return;
    const { scope, job, operators, inputs, silence, subject } = this.#options;
    const ended = (this.#ended = state === 'ended');
    const scanned = inputs.filter((input) => input.feeds.length > 0);
    const progress = {
      operators: counters,
      inputs: scanned.map((input) => input.progress(counters)),
    };
    const progressText = JSON.stringify([progress, ended]);
    if (progressText !== this.#lastProgress) scope.emit({ type: 'progress', job, progress, ended });
    this.#lastProgress = progressText;
    if (state === 'feeding') return;
    silence.update(subject, { operators, progress, ended, steps: [...subject.steps] });
  }
}
