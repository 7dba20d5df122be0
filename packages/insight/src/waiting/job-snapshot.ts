import type { Table } from '@streamfiddle/core/tables';
import type {
  InputProgress,
  JobProgress,
  Operator,
  OperatorProgress,
  Step,
} from '@streamfiddle/core/trace';
import { isSource, kindOf, readJobGraph, tablesFeeding, upstreamOf, type JobNode } from '../plan';

/** A watermark that one input, or one partition of it, must reach. */
export interface WatermarkGoal {
  table: string;
  partition: string | null;
  watermark: number;
}

/** All that is known of a job at one moment. */
export interface JobFacts {
  operators: readonly Operator[];
  progress: JobProgress;
  ended: boolean;
  /** Empty unless the job is traced. */
  steps: readonly Step[];
  tables: readonly Table[];
  /** Asked where the watermark is no constant delay: the earliest event time that gives it. */
  eventTimeFor?: (goal: WatermarkGoal) => number | null;
}

/** A row that reached an operator. */
export interface Arrival {
  step: number;
  eventTime: number;
  /** The operator's watermark when the row came. */
  watermark: number | null;
}

function passesAtOnce({ operator }: JobNode): boolean {
  const labels =
    operator.kind === 'window-table-function' && operator.window?.shape.kind !== 'session';
  return labels || kindOf(operator).passesAtOnce === true;
}

export function countersOf(
  operators: readonly OperatorProgress[] | undefined,
  node: JobNode,
): OperatorProgress {
  const { id } = node.operator;
  const untouched = { id, rowsIn: 0, rowsOut: 0, dropped: null, watermark: null, nextTimer: null };
  return operators?.find((counters) => counters.id === id) ?? untouched;
}

/**
 * The input rows that reached a node from `inputs`, by Flink's counters after each step. Null where
 * an operator on the way holds rows back or combines them, so that steps no longer tell.
 */
export function arrivalsAt(
  node: JobNode,
  inputs: JobNode[],
  steps: readonly Step[],
): Arrival[] | null {
  if (!upstreamOf(...inputs).every(passesAtOnce)) return null;
  const tables = inputs.flatMap(tablesFeeding);
  const sent = (step: Step | undefined): number =>
    inputs.reduce((sum, input) => sum + countersOf(step?.operators, input).rowsOut, 0);
  const arrivals: Arrival[] = [];
  for (const [index, step] of steps.entries()) {
    if (!step.operators) return null;
    const { event, table, eventTime } = step;
    const before = steps[index - 1];
    if (event !== 'row' || eventTime === null || !tables.includes(table ?? '')) continue;
    if (sent(step) === sent(before)) continue;
    arrivals.push({
      step: index,
      eventTime,
      watermark: countersOf(before?.operators, node).watermark,
    });
  }
  return arrivals;
}

/** A job's graph with its counters. */
export class JobSnapshot {
  readonly graph: JobNode[];

  constructor(readonly facts: JobFacts) {
    this.graph = readJobGraph(facts.operators);
  }

  counters(node: JobNode): OperatorProgress {
    return countersOf(this.facts.progress.operators, node);
  }

  /** Undefined for a datagen or faker table, whose rows Flink makes itself. */
  input(table: string | null): InputProgress | undefined {
    return this.facts.progress.inputs.find((input) => input.table === table);
  }

  table(name: string | null): Table | undefined {
    return this.facts.tables.find((table) => table.name === name);
  }

  timeZone(node: JobNode): string {
    const zones = tablesFeeding(node).flatMap((table) => this.input(table)?.timeZone ?? []);
    return zones[0] ?? 'UTC';
  }

  /** Whether every row that has reached the node came in a recorded step. */
  isStepped(node: JobNode): boolean {
    const last = this.facts.steps.at(-1)?.operators;
    return upstreamOf(node)
      .filter(isSource)
      .every((source) => countersOf(last, source).rowsOut >= this.counters(source).rowsOut);
  }

  arrivals(node: JobNode, inputs = node.inputs): Arrival[] | null {
    return this.isStepped(node) ? arrivalsAt(node, inputs, this.facts.steps) : null;
  }
}
