import type { Table } from '@streamfiddle/core/tables';
import type {
  InputProgress,
  JobProgress,
  Operator,
  OperatorProgress,
  Step,
} from '@streamfiddle/core/trace';
import type { JobTrails, Trail } from '../lineage';
import { countersOf, readJobGraph, tablesFeeding, type JobNode } from '../plan';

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
  /** Gives null unless the job's probes have seen every event. */
  trails: () => JobTrails | null;
  tables: readonly Table[];
  /** Asked where the watermark is no constant delay: the earliest event time that gives it. */
  eventTimeFor?: (goal: WatermarkGoal) => number | null;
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

  /** What the probes saw of the operator, if that is all that it has been given. */
  trail(node: JobNode): Trail | null {
    const trail = this.facts.trails()?.trails.get(node.operator.id);
    return trail && trail.intakes.length >= this.counters(node).rowsIn ? trail : null;
  }
}
