import type { UpstreamTrace } from '@streamfiddle/core/runs';
import type { End } from '@streamfiddle/core/trace';
import type { Finding } from './trail';

/** Ties the rows of one table's data to the events that a run made of them. */
export interface DataEvents {
  has: (row: number) => boolean;
  /** Where a row stopped, if it is in no row of the result. */
  endOf: (row: number) => End | null;
  follow: (row: number) => void;
  /** The rows that are on the trail, in order. */
  lit: ReadonlySet<number>;
}

/** By table, the rows of its data that a trail's events came from. */
export function rowsOnTrail(
  finding: Finding | null,
  traceOf: (job: number) => UpstreamTrace | undefined,
): Map<string, Set<number>> {
  const rows = new Map<string, Set<number>>();
  for (const [job, indexes] of finding?.events ?? []) {
    const steps = traceOf(job)?.steps ?? [];
    for (const index of indexes) {
      const { table, dataRow } = steps[index] ?? {};
      if (!table || dataRow === undefined) continue;
      rows.set(table, (rows.get(table) ?? new Set<number>()).add(dataRow));
    }
  }
  return rows;
}

export interface EventPlace {
  job: number;
  step: number;
}

/** For each row of a table's data, its event in the first job that read it. An update's is its new row. */
export function eventsOfTable(traces: UpstreamTrace[], table: string): Map<number, EventPlace> {
  const events = new Map<number, EventPlace>();
  for (const { job, steps } of traces) {
    for (const [step, { table: own, dataRow, probes }] of steps.entries()) {
      if (own !== table || dataRow === undefined || !probes) continue;
      const first = events.get(dataRow);
      if (!first || (first.job === job && steps[first.step]?.kind === '-U'))
        events.set(dataRow, { job, step });
    }
  }
  return events;
}
