import type { Table } from '@streamfiddle/core/tables';
import type { Operator, OperatorProgress, Step, Waiting } from '@streamfiddle/core/trace';
import { explainSilence, type JobFacts, type WatermarkGoal } from '@streamfiddle/core/waiting';
import type { JobInput } from '../feeding/job-input';
import type { WatermarkSearch } from '../feeding/watermark-search';
import type { RunScope } from '../run-scope';

export interface ReportOptions {
  scope: RunScope;
  job: number;
  operators: Operator[];
  inputs: JobInput[];
  /** Given for the one job of a run whose silence is explained. */
  silence: { steps: readonly Step[]; tables: () => Table[]; search: WatermarkSearch } | null;
}

/** Logs a job's counters, and why it is silent, each time that either has changed. */
export class ProgressReport {
  readonly #options: ReportOptions;
  #lastProgress = '';
  #lastWaiting = '[]';
  #lastFacts: JobFacts | undefined;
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
    const { steps, tables, search } = silence;
    const facts = { operators, progress, ended, steps: [...steps], tables: tables() };
    this.#lastFacts = facts;
    const goals: WatermarkGoal[] = [];
    const eventTimeFor = (goal: WatermarkGoal): null => {
      goals.push(goal);
      return null;
    };
    const waiting = explainSilence({ ...facts, eventTimeFor });
    if (goals.length === 0 || ended) this.#logWaiting(waiting);
    else scope.spawn(this.#explainAfterSearch(facts, goals, search));
  }

  async #explainAfterSearch(
    facts: JobFacts,
    goals: WatermarkGoal[],
    search: WatermarkSearch,
  ): Promise<void> {
    const times = new Map<string, number | null>();
    for (const goal of goals) {
      times.set(JSON.stringify(goal), await search.eventTimeFor(goal, facts.steps));
    }
    if (facts !== this.#lastFacts) return;
    const eventTimeFor = (goal: WatermarkGoal): number | null =>
      times.get(JSON.stringify(goal)) ?? null;
    this.#logWaiting(explainSilence({ ...facts, eventTimeFor }));
  }

  #logWaiting(waiting: Waiting[]): void {
    const text = JSON.stringify(waiting);
    if (text !== this.#lastWaiting) this.#options.scope.emit({ type: 'waiting', waiting });
    this.#lastWaiting = text;
  }
}
