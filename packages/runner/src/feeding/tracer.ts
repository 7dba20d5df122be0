import {
  formatEventTime,
  type Operator,
  type OperatorProgress,
  type Step,
} from '@streamfiddle/core/trace';
import type { Probed } from '@streamfiddle/flink-pool';
import { droppedInLastStep, JobTrails } from '@streamfiddle/insight/lineage';
import { kindOf } from '@streamfiddle/insight/plan';
import type { RunScope } from '../run-scope';
import { SOLE_PARTITION } from './input-clock';
import type { JobClock } from './job-clock';
import type { InputEvent, JobInput } from './job-input';
import type { Recorder } from './recorder';
import type { RecordingRoom } from './recording-room';

type Happening = Pick<
  Step,
  | 'event'
  | 'advanceMs'
  | 'table'
  | 'partition'
  | 'kind'
  | 'values'
  | 'eventTime'
  | 'sent'
  | 'midBurst'
  | 'origin'
  | 'dataRow'
>;

/** A null event is the end of all input. */
function describe(event: InputEvent | null): Happening {
  const named = (partition?: string): string | null =>
    partition === undefined || partition === SOLE_PARTITION ? null : partition;
  const plain: Happening = {
    event: event?.type ?? 'end',
    table: event?.input?.name ?? null,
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
    const { eventTime, sent, arrival, origin, dataRow } = event;
    const row = {
      ...plain,
      partition: named(partition),
      kind,
      values,
      eventTime,
      sent,
      ...(origin && { origin }),
      ...(dataRow !== undefined && { dataRow }),
    };
    return arrival?.withholds && eventTime !== null ? { ...row, midBurst: true } : row;
  }
  if (event?.type === 'clock')
    return { ...plain, advanceMs: event.timing?.advanceMs ?? 0, sent: event.sent };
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
  room: RecordingRoom;
  /** Null for the wall clock. */
  clock: JobClock | null;
  /** Null for a job without probes. */
  recorder: Recorder | null;
  /** The job's number, if it is not the traced one but feeds that. */
  upstream?: number | undefined;
}

/** Records what each event did to one job, from Flink's own counters and from its probes. */
export class Tracer {
  readonly steps: Step[] = [];
  readonly #options: TracerOptions;
  readonly #dropsUncounted: boolean;
  #dropped = 0;
  #missed = false;
  #trails: JobTrails | undefined;

  constructor(options: TracerOptions) {
    this.#options = options;
    this.#dropsUncounted = options.operators.some((operator) => kindOf(operator).dropsUncounted);
  }

  /** How many more events of table data are stepped. An event that is sent always is. */
  get eventsLeft(): number {
    const { room, upstream } = this.#options;
    const hasRoom = room.steps.leftFor(upstream !== undefined) > 0;
    return hasRoom ? Math.max(0, room.limits.tracedEvents - this.steps.length) : 0;
  }

  /** Takes what the job reported once it was quiet. */
  record(event: InputEvent | null, report: Probed & { operators: OperatorProgress[] }): void {
    const { scope, room, recorder, upstream } = this.#options;
    const plain = this.describe(event, report.operators);
    room.steps.spend(Buffer.byteLength(JSON.stringify(plain)));
    const step = { ...plain, ...recorder?.keep(report, this.steps.length) };
    this.skipTo(report.operators);
    this.steps.push(step);
    // The counters miss some operators, and count a row once for each of its windows.
    const trails = step.dropped === 0 ? null : this.trails();
    if (trails) step.dropped = droppedInLastStep(trails);
    scope.emit(
      upstream === undefined
        ? { type: 'step', step }
        : { type: 'upstream-step', job: upstream, step },
    );
  }

  /** What the probes have seen so far; null if they have missed an event. */
  trails(): JobTrails | null {
    if (this.#missed || !this.steps.at(-1)?.probes) return null;
    const { operators, inputs } = this.#options;
    const scanned = inputs.filter((input) => input.feeds.length > 0);
    this.#trails ??= new JobTrails({
      job: 0,
      operators,
      inputs: scanned.map((it) => it.describe()),
    });
    this.#trails.catchUp(this.steps);
    return this.#trails;
  }

  /** Call it before events pass untraced. */
  missEvents(): void {
    const { scope, recorder, upstream } = this.#options;
    if (this.#missed) return;
    this.#missed = true;
    recorder?.stop();
    const whose = upstream === undefined ? '' : ' of an INSERT that feeds this result';
    scope.notice(
      `Only the first ${this.steps.length} events${whose} are traced; the rest follow untraced.`,
    );
  }

  /** Keeps what unstepped events dropped out of the next step. */
  skipTo(operators: readonly OperatorProgress[]): void {
    this.#dropped = this.#totalDropped(operators);
  }

  describe(event: InputEvent | null, operators: OperatorProgress[]): Step {
    const dropped = this.#totalDropped(operators) - this.#dropped;
    const now = event?.timing?.now ?? this.#options.clock?.now;
    const clocks = this.#options.inputs
      .filter((input) => input.feeds.length > 0)
      .map((input) => input.progress(operators));
    return {
      ...describe(event),
      ...(now !== undefined && { now }),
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
