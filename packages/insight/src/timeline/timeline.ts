import type { Change } from '@streamfiddle/core/tables';
import {
  EventNumbers,
  formatEventTime,
  type Operator,
  type Step,
  type TraceInput,
} from '@streamfiddle/core/trace';
import { firstWhere, type RunLineage } from '../lineage';
import {
  countersOf,
  isSource,
  operatorsLeadingTo,
  readJobGraph,
  readTiming,
  tablesFeeding,
  kindOf,
  type JobNode,
  type TimeSpan,
  type Timing,
} from '../plan';
import { countedArrivals, seenArrivals, type Arrival } from './arrivals';
import { readOutputs, type Output } from './outputs';
import { judge, type Lateness } from './verdicts';
import { missedWindow, traceWindows, type StepReaching, type TimelineWindow } from './windows';

/** An input, or one partition of it. */
export interface Lane {
  input: TraceInput;
  partition: string | null;
  label: string;
}

export interface LaneClock {
  /** Infinity once the input has ended. */
  watermark: number | null;
  idle: boolean;
}

/** One step, and what it means. */
export interface Moment {
  index: number;
  step: Step;
  /** Which row of its table this is, from 1. */
  rowNumber: number | null;
  /** Null for a step that belongs to no single lane. */
  lane: number | null;
  /** Null unless the step is a row with an event time. */
  lateness: Lateness | null;
  /** A filter stopped the row before it reached the operator that waits for time. */
  filtered: boolean;
  /** Rows past the limit of a trace went in before this step, so the outputs are not its alone. */
  afterUntraced: boolean;
  /** A window of this row that had already closed. */
  missed: TimeSpan | null;
  /** The watermark that the query goes by: its slowest input's. Infinity at the end of input. */
  watermarkBefore: number | null;
  watermark: number | null;
  /** By lane, once the step was done. */
  clocks: LaneClock[];
  fired: TimelineWindow[];
  outputs: Output[];
}

/** A row that an operator kept back until the watermark reached it. */
export interface HeldRow {
  step: number;
  lane: number | null;
  eventTime: number;
  /** The step that let it go. */
  released: number | null;
}

export interface Timeline {
  lanes: Lane[];
  moments: Moment[];
  windows: TimelineWindow[];
  /** Empty where rows wait in windows. */
  held: HeldRow[];
  outputs: Output[];
  /** What the first operator that waits for the watermark does, if there is one. */
  timing: Timing | null;
  /** Whether any input has event time. */
  timed: boolean;
  timeZone: string;
  /** The date that labels leave out. */
  date: string;
}

export interface TimelineSource {
  inputs: readonly TraceInput[];
  steps: readonly Step[];
  operators: readonly Operator[];
  /** Those of them that give the traced result, since a job may write several. */
  ends?: number[] | undefined;
  changelog: readonly Change[];
  /** Null for steps without probes, of which Flink's counters tell less. */
  lineage?: RunLineage | null;
}

/** Flink ends an input with the largest long, far beyond any date. */
const END_OF_TIME = 8.64e15;

function endless(watermark: number | null): number | null {
  return watermark !== null && watermark >= END_OF_TIME ? Infinity : watermark;
}

function readLanes({ inputs, steps }: TimelineSource): Lane[] {
  return inputs.flatMap((input): Lane[] => {
    const clock = steps.at(-1)?.clocks.find(({ table }) => table === input.table);
    const partitions = new Set([
      ...input.partitions,
      ...(clock?.partitions.map(({ name }) => name) ?? []),
    ]);
    if (partitions.size === 0) return [{ input, partition: null, label: input.table }];
    return [...partitions].map((partition) => ({
      input,
      partition,
      label: `${input.table} · ${partition}`,
    }));
  });
}

function laneClock({ input, partition }: Lane, step: Step): LaneClock {
  const clock = step.clocks.find(({ table }) => table === input.table);
  if (input.timeColumn === null) return { watermark: null, idle: false };
  if (clock?.ended) return { watermark: Infinity, idle: false };
  const own = partition === null ? clock : clock?.partitions.find(({ name }) => name === partition);
  return { watermark: endless(own?.watermark ?? null), idle: own?.idle ?? false };
}

function queryWatermark(step: Step, timed: JobNode | undefined, tables: string[]): number | null {
  if (step.table === null) return Infinity;
  if (timed && step.operators) return endless(countersOf(step.operators, timed).watermark);
  const clocks = step.clocks.filter(({ table }) => tables.includes(table));
  const active = clocks.some(({ idle }) => !idle) ? clocks.filter(({ idle }) => !idle) : clocks;
  const slowest = Math.min(...active.map(({ watermark }) => watermark ?? -Infinity));
  return Number.isFinite(slowest) ? endless(slowest) : null;
}

/** The rows that reached the operator; null where that is not known. */
function arrivalsAt(node: JobNode, { steps, inputs, lineage }: TimelineSource): Arrival[] | null {
  const trail = lineage?.traced.trails.get(node.operator.id);
  if (!lineage || !trail) return countedArrivals(node, steps, inputs);
  const { recorded } = lineage.traced;
  const rest = recorded < steps.length ? countedArrivals(node, steps, inputs) : null;
  return [...seenArrivals(trail), ...(rest ?? []).filter(({ step }) => step >= recorded)];
}

/** The watermark that the query goes by after each step. It never falls. */
function watermarksOf(
  steps: readonly Step[],
  node: JobNode | undefined,
  tables: string[],
): number[] {
  let highest = -Infinity;
  return steps.map(
    (step) => (highest = Math.max(highest, queryWatermark(step, node, tables) ?? highest)),
  );
}

function searchOf(watermarks: number[]): StepReaching {
  return (time, from) => {
    const first = firstWhere(watermarks, (watermark) => watermark >= time, from);
    return first < watermarks.length ? first : null;
  };
}

function heldRows(
  node: JobNode,
  arrivals: Arrival[],
  moments: Moment[],
  stepReaching: StepReaching,
): HeldRow[] {
  const { kind } = node.operator;
  const orders = kindOf(node.operator).orders !== undefined;
  if (kind !== 'temporal-join' && kind !== 'match' && !orders) return [];
  return arrivals
    .filter(({ side, eventTime, watermark }) => side === 0 && eventTime > (watermark ?? -Infinity))
    .map(({ step, eventTime }) => ({
      step,
      lane: moments[step]?.lane ?? null,
      eventTime,
      released: stepReaching(eventTime, step),
    }));
}

/** Lays a traced run out in time. Every fact comes from the steps; nothing is run again. */
export function buildTimeline(source: TimelineSource): Timeline {
  const { inputs, steps, operators, ends } = source;
  const timedInputs = inputs.filter(({ timeColumn }) => timeColumn !== null);
  const timeZone = timedInputs[0]?.timeZone ?? 'UTC';
  const graph = readJobGraph(ends ? operatorsLeadingTo(operators, ends) : operators);
  const node = graph.find(readTiming);
  const timing = node ? readTiming(node) : null;
  const spec = timing?.kind === 'window' ? timing.window : null;
  const arrivals = node ? arrivalsAt(node, source) : null;
  const arrived = new Set(arrivals?.map(({ step }) => step));
  const feeding = node ? tablesFeeding(node) : timedInputs.map(({ table }) => table);
  const watermarks = watermarksOf(steps, node, feeding);
  const watermarkAfter = (index: number): number | null => {
    const watermark = watermarks[index] ?? -Infinity;
    return watermark === -Infinity ? null : watermark;
  };
  const stepReaching = searchOf(watermarks);
  const windows = spec && arrivals ? traceWindows(spec, arrivals, stepReaching, timeZone) : [];
  const fired = new Map<number | null, TimelineWindow[]>();
  for (const window of windows.filter(({ fate }) => fate === 'fired')) {
    if (!fired.get(window.closed)?.push(window)) fired.set(window.closed, [window]);
  }
  const verdictOf = judge(steps, source.lineage ?? null, node, arrivals);
  const lanes = readLanes(source);
  const outputs = readOutputs(source.changelog, steps);

  const sources = graph
    .filter(isSource)
    .filter(({ operator }) => inputs.some(({ table }) => table === operator.table));
  const rowsRead = (step: Step | undefined): number =>
    sources.reduce((sum, each) => sum + countersOf(step?.operators, each).rowsOut, 0);

  const numbers = new EventNumbers();
  const moments = steps.map((step, index): Moment => {
    const before = steps[index - 1];
    const watermarkBefore = watermarkAfter(index - 1);
    const time = step.event === 'row' && feeding.includes(step.table ?? '') ? step.eventTime : null;
    const lane = lanes.findIndex(
      ({ input, partition }) =>
        input.table === step.table && (partition === null || partition === step.partition),
    );
    return {
      index,
      step,
      rowNumber: numbers.next(step),
      lane: lane < 0 ? null : lane,
      ...verdictOf(index, step),
      afterUntraced: step.event !== 'row' && rowsRead(step) > rowsRead(before),
      missed:
        spec && time !== null && arrived.has(index)
          ? missedWindow(spec, time, watermarkBefore, timeZone)
          : null,
      watermarkBefore,
      watermark: watermarkAfter(index),
      clocks: lanes.map((each) => laneClock(each, step)),
      fired: fired.get(index) ?? [],
      outputs: outputs.slice(before?.rowsAfter ?? 0, step.rowsAfter),
    };
  });

  const firstTime = steps.find(({ eventTime }) => eventTime !== null)?.eventTime ?? 0;
  const date = formatEventTime(firstTime, timeZone).slice(0, 10);
  const held = node && arrivals ? heldRows(node, arrivals, moments, stepReaching) : [];
  return {
    lanes,
    moments,
    windows,
    held,
    outputs,
    timing,
    timed: timedInputs.length > 0,
    timeZone,
    date,
  };
}

/** Drops the timeline's own date, and a fraction of zero, from the timestamps in a text. */
export function shortenTimes(text: string, date: string): string {
  return text.replaceAll(`${date} `, '').replace(/(?<=\d\d:\d\d:\d\d)\.0+\b/g, '');
}

export function clockLabel(
  time: number,
  { timeZone, date }: Pick<Timeline, 'timeZone' | 'date'>,
): string {
  return shortenTimes(formatEventTime(time, timeZone), date);
}
