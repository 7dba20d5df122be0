import type { Table } from '@streamfiddle/core/tables';
import { EventNumbers, type Operator, type Step, type TraceInput } from '@streamfiddle/core/trace';
import { dataColumns } from '@streamfiddle/table-data/cells';
import { readJobGraph, tablesFeeding, upstreamOf, type JobNode } from '../plan';
import type { InputEvent } from './rows';
import type { Trail, TrailSetting } from './trail';
import { GroupTrail, PartialGroupTrail } from './trails/group';
import { IntervalJoinTrail } from './trails/interval-join';
import { JoinTrail } from './trails/join';
import { LatestTrail } from './trails/latest';
import { LookupJoinTrail } from './trails/lookup-join';
import { SortTrail } from './trails/ordering';
import { OverTrail } from './trails/over';
import { PassingTrail, UnknownTrail } from './trails/passing';
import { PatternTrail } from './trails/pattern';
import { RankTrail } from './trails/rank';
import { SinkTrail } from './trails/sink';
import { SortedOverTrail } from './trails/sorted-over';
import { SourceTrail } from './trails/source';
import { TemporalJoinTrail } from './trails/temporal-join';
import { WindowTrail } from './trails/window';

export interface RecordedJob {
  job: number;
  operators: readonly Operator[];
  inputs: readonly TraceInput[];
  /** Needed only to follow rows that are sent to a table which the job looks up. */
  tables?: readonly Table[];
  /** For the traced job: the sinks that give its result, and that result's key. */
  result?: { ends: readonly number[]; key: readonly number[] };
}

/** The kinds that need nothing but their setting. To follow rows through a new one, add it here. */
const TRAILS: Partial<Record<string, new (setting: TrailSetting) => Trail>> = {
  calc: PassingTrail,
  correlate: PassingTrail,
  expand: PassingTrail,
  'watermark-assigner': PassingTrail,
  'mini-batch-assigner': PassingTrail,
  'drop-update-before': PassingTrail,
  'constraint-enforcer': PassingTrail,
  'timestamp-inserter': PassingTrail,
  aggregate: GroupTrail,
  'local-aggregate': PartialGroupTrail,
  join: JoinTrail,
  'interval-join': IntervalJoinTrail,
  'temporal-join': TemporalJoinTrail,
  'lookup-join': LookupJoinTrail,
  rank: RankTrail,
  limit: RankTrail,
  deduplicate: LatestTrail,
  'changelog-normalize': LatestTrail,
  'sink-materializer': LatestTrail,
  'temporal-sort': SortTrail,
  match: PatternTrail,
};

const BATCHING = ['aggregate', 'local-aggregate', 'deduplicate', 'changelog-normalize', 'join'];

function batches(node: JobNode): boolean {
  const { kind, joinType } = node.operator;
  return (
    BATCHING.includes(kind) &&
    joinType !== 'semi' &&
    joinType !== 'anti' &&
    upstreamOf(node).some(({ operator }) => operator.kind === 'mini-batch-assigner')
  );
}

/** Reads one job's steps, as they come, into a trail for each operator. */
export class JobTrails {
  readonly job: number;
  /** By operator, each after its inputs. */
  readonly trails = new Map<number, Trail>();
  /** By step. */
  readonly events = new Map<number, InputEvent>();
  /** How many steps it has read, which stops growing once the recording is full. */
  recorded = 0;

  readonly #recording: RecordedJob;
  readonly #numbers = new EventNumbers();
  #current: InputEvent | null = null;

  constructor(recording: RecordedJob) {
    this.job = recording.job;
    this.#recording = recording;
    for (const node of readJobGraph(recording.operators)) {
      this.trails.set(node.operator.id, this.#newTrail(node));
    }
  }

  /** Takes all steps so far, and reads those that are new. */
  catchUp(steps: readonly Step[]): void {
    for (let step; (step = steps[this.recorded])?.probes; this.recorded++) {
      this.#noteEvent(step);
      for (const [id, trail] of this.trails) {
        const acts = step.probes.find(({ operator }) => operator === id)?.acts ?? [];
        const state = step.state?.find(({ operator }) => operator === id);
        if (acts.length > 0 || state) trail.read(this.recorded, acts, state);
      }
    }
  }

  #noteEvent(step: Step): void {
    const { table, kind, values } = step;
    const number = this.#numbers.next(step);
    this.#current = null;
    if (number === null || table === null) return;
    const label = `row ${number} of ${table}`;
    const input = { job: this.job, step: this.recorded, table, label, rows: [] };
    this.events.set(this.recorded, input);
    this.#current = input;
    for (const trail of this.trails.values()) {
      if (!(trail instanceof LookupJoinTrail) || trail.operator.lookup?.table !== table) continue;
      const known = this.#recording.tables?.find(({ name }) => name === table);
      const cells =
        known && dataColumns(known).map(({ name }, at) => [name, values?.[at] ?? null] as const);
      if (cells) trail.offer(input, kind ?? '+I', new Map(cells));
    }
  }

  #newTrail(node: JobNode): Trail {
    const { operator } = node;
    const { kind, table, window, frame } = operator;
    const { inputs, result } = this.#recording;
    const feeding = tablesFeeding(node);
    const setting = {
      job: this.job,
      operator,
      inputs: node.inputs.flatMap((input) => this.trails.get(input.operator.id) ?? []),
      zone:
        inputs.find((it) => it.timeColumn !== null && feeding.includes(it.table))?.timeZone ??
        'UTC',
      batches: batches(node),
    };
    if (node.inputs.length === 0) {
      return new SourceTrail(setting, {
        primaryKey: inputs.find((input) => input.table === table)?.primaryKey ?? [],
        event: () => (this.#current?.table === table ? this.#current : null),
      });
    }
    if (kind === 'sink')
      return new SinkTrail(setting, result?.ends.includes(operator.id) ? result.key : null);
    if (operator.sumsBy) return new PartialGroupTrail(setting);
    const onlyLabels = kind === 'window-table-function' && window?.shape.kind !== 'session';
    // Flink turns an interval join whose bounds leave no time into a filter on each side.
    if (onlyLabels || (kind === 'interval-join' && !operator.sides))
      return new PassingTrail(setting);
    if (window) return new WindowTrail(setting, window);
    if (frame) return new (operator.time ? OverTrail : SortedOverTrail)(setting, frame);
    return new (TRAILS[kind] ?? UnknownTrail)(setting);
  }
}
