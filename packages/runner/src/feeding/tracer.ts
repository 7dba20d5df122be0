import {
  formatEventTime,
  type Operator,
  type OperatorProgress,
  type Step,
} from '@streamfiddle/core/trace';
import { kindOf } from '@streamfiddle/insight/plan';
import type { RunScope } from '../run-scope';
import { SOLE_PARTITION } from './input-clock';
import type { InputEvent, JobInput } from './job-input';

type Happening = Pick<
  Step,
  'event' | 'table' | 'partition' | 'kind' | 'values' | 'eventTime' | 'sent' | 'midBurst'
>;

/** A null event is the end of all input. */
function describe(event: InputEvent | null): Happening {
  const named = (partition?: string): string | null =>
    partition === undefined || partition === SOLE_PARTITION ? null : partition;
  const plain: Happening = {
    event: event?.type ?? 'end',
    table: event?.input.name ?? null,
    partition: null,
    kind: null,
    values: null,
    eventTime: null,
    sent: false,
  };
  if (event?.type === 'row') {
    const {
      kind = null,
      values = null,
      partition,
    } = event.scanned.at(-1) ?? event.lookedUp.at(-1) ?? {};
    const { eventTime, sent, arrival } = event;
    const row = { ...plain, partition: named(partition), kind, values, eventTime, sent };
    return arrival?.withholds && eventTime !== null ? { ...row, midBurst: true } : row;
  }
  if (event?.type === 'watermark') return { ...plain, eventTime: event.watermark, sent: true };
  return event?.type === 'idle' ? { ...plain, partition: named(event.partition) } : plain;
}

export interface TracerOptions {
  scope: RunScope;
  inputs: JobInput[];
  /** Those that lead to the traced result: what a job drops on the way to another is not counted. */
  operators: Operator[];
  /** The length of the traced changelog. */
  countRows: () => number;
}

/** Records what each event did to one job, from Flink's own counters. */
export class Tracer {
  readonly steps: Step[] = [];
  readonly #options: TracerOptions;
  readonly #dropsUncounted: boolean;
  #dropped = 0;

  constructor(options: TracerOptions) {
    this.#options = options;
    this.#dropsUncounted = options.operators.some((operator) => kindOf(operator).dropsUncounted);
  }

  /** Takes counters that were read while the job was quiet. */
  record(event: InputEvent | null, operators: OperatorProgress[]): void {
    const step = this.describe(event, operators);
    this.skipTo(operators);
    this.steps.push(step);
    this.#options.scope.emit({ type: 'step', step });
  }

  /** Keeps what unstepped events dropped out of the next step. */
  skipTo(operators: readonly OperatorProgress[]): void {
    this.#dropped = this.#totalDropped(operators);
  }

  describe(event: InputEvent | null, operators: OperatorProgress[]): Step {
    const dropped = this.#totalDropped(operators) - this.#dropped;
    const clocks = this.#options.inputs
      .filter((input) => input.feeds.length > 0)
      .map((input) => input.progress(operators));
    return {
      ...describe(event),
      rowsAfter: this.#options.countRows(),
      dropped: dropped === 0 && this.#dropsUncounted ? null : dropped,
      watermarks: Object.fromEntries(
        clocks.map(({ table, watermark, timeZone }) => [
          table,
          watermark === null ? null : formatEventTime(watermark, timeZone),
        ]),
      ),
      clocks: clocks.map(({ table, watermark, idle, ended, partitions }) => ({
        table,
        watermark,
        idle,
        ended,
        partitions,
      })),
      operators,
    };
  }

  #totalDropped(counters: readonly OperatorProgress[]): number {
    return counters
      .filter(({ id }) => this.#options.operators.some((operator) => operator.id === id))
      .reduce((sum, { dropped }) => sum + (dropped ?? 0), 0);
  }
}
