import type { Switch } from '@streamfiddle/core/runs';
import type { OperatorProgress } from '@streamfiddle/core/trace';
import type { JobDescription } from '@streamfiddle/flink-pool';
import { readJobGraph, readTiming } from '@streamfiddle/insight/plan';
import type { RunScope } from '../run-scope';
import type { JobInput } from './job-input';

const KEEP_OPEN: Switch = { label: 'Keep input open', set: { keepOpen: true } };
const ON_A_TOPIC = 'A topic never ends, so there they wait until the watermark moves on.';

export interface EndWatchOptions {
  scope: RunScope;
  job: JobDescription;
  /** The job can be brought to rest, and then holds no rows back for a mini-batch. */
  countsRows: boolean;
  /** The input was kept open, so its end was someone's own choice. */
  open: boolean;
}

/** Says when the end of an input releases rows that an endless one would hold. */
export class EndWatch {
  readonly #options: EndWatchOptions;
  readonly #holdsRows: boolean;
  readonly #measures: boolean;

  constructor(options: EndWatchOptions) {
    this.#options = options;
    const { operators, feeds } = options.job;
    const graph = readJobGraph(operators);
    this.#holdsRows = graph.some(
      (node) => readTiming(node) !== null || node.operator.kind === 'sink-materializer',
    );
    // A generator's rows would pass for released ones.
    const generates = operators.filter(({ kind }) => kind === 'source').length > feeds.length;
    this.#measures = options.countsRows && !generates;
  }

  /** Call it as these inputs are about to end. If it is true, give `compare` the counters. */
  needsCounters(ending: readonly JobInput[]): boolean {
    const timed = ending.filter((input) => input.standsForEndless && input.table.watermark);
    if (!this.#holdsRows || timed.length === 0) return false;
    if (!this.#measures && timed.some(({ clock }) => clock.watermark !== null)) {
      this.#say(`The end of input releases all rows that wait for the watermark. ${ON_A_TOPIC}`);
    }
    return this.#measures;
  }

  /** Takes the quiet job's counters from just before the last watermark, and from after it. */
  compare(before: readonly OperatorProgress[], after: readonly OperatorProgress[]): void {
    const taken = (counters: readonly OperatorProgress[], operator: number): number =>
      counters.find(({ id }) => id === operator)?.rowsIn ?? 0;
    const { captures } = this.#options.job;
    if (captures.some(({ operator }) => taken(after, operator) > taken(before, operator))) {
      this.#say(`Only the end of input released the last rows. ${ON_A_TOPIC}`);
    }
  }

  #say(message: string): void {
    const { scope, open } = this.#options;
    const unlike = { kind: 'end-of-input' as const, ...(!open && { switch: KEEP_OPEN }) };
    scope.notice(message, undefined, { unlike });
  }
}
