import type { Operator, OperatorProgress } from '@streamfiddle/core/trace';
import { setTimeout as sleep } from 'node:timers/promises';
import type { JobInput } from '../feeding/job-input';
import type { RunScope } from '../run-scope';
import { latenessNotices } from './lateness-report';
import type { SilenceReport, Subject } from './silence-report';

const FIRST_REPORT_MS = 300;
/** Reports grow rarer as a job ages, so that they never outweigh its rows in the log. */
const SLOWEST_REPORT_MS = 2000;
const REPORT_SLOWDOWN = 1.05;

/** A running job, as far as reporting on it needs. */
export interface Watched {
  hasEnded(): boolean;
  isCaughtUp(): boolean;
  counters(): Promise<OperatorProgress[]>;
}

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

  /** Resolves when the job has ended. */
  async keepReporting(job: Watched): Promise<void> {
    const { scope, subject } = this.#options;
    const stepsIfCaughtUp = (): number | null => (job.isCaughtUp() ? subject.steps.length : null);
    for (let waitMs = FIRST_REPORT_MS; ; waitMs *= REPORT_SLOWDOWN) {
      await sleep(Math.min(waitMs, SLOWEST_REPORT_MS), undefined, { signal: scope.signal });
      if (job.hasEnded()) return;
      const stepsBefore = stepsIfCaughtUp();
      const counters = await job.counters();
      const still = stepsBefore !== null && stepsBefore === stepsIfCaughtUp();
      this.update(counters, still ? 'fed' : 'feeding');
    }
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
    scope.noticeAll(latenessNotices(scanned, operators, counters, subject.trails));
    silence.update(subject, { operators, progress, ended, steps: [...subject.steps] });
  }
}
