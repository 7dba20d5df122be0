import { formatEventTime, type Waiting } from '@streamfiddle/core/trace';
import {
  describeWindow,
  firingWindow,
  firstOpenWindow,
  isSource,
  kindOf,
  tablesFeeding,
  upstreamOf,
  type JobNode,
} from '../plan';
import type { Hold } from './holds';
import type { JobSnapshot } from './job-snapshot';

export function rows(count: number): string {
  return count === 1 ? '1 row' : `${count.toLocaleString('en')} rows`;
}

function describeEmptyInput(job: JobSnapshot, table: string | null): string | null {
  const input = job.input(table);
  if (table === null) return null;
  if (job.facts.ended || input?.ended) return `${table} has no rows, so there was nothing to read.`;
  // A generator's first rows are on their way.
  return input && !input.flowing && input.rows === 0 ? `${table} has no rows yet.` : null;
}

type Cause = [reason: NonNullable<Waiting['reason']>, message: string];

/** Why a source has given no row. */
function describeSource(job: JobSnapshot, node: JobNode, table: string | null): Cause | null {
  if (node.operator.empty) {
    const why = 'a condition is never true, or the LIMIT is 0';
    return ['filter', `Flink saw while planning that no row can come out: ${why}.`];
  }
  const empty = describeEmptyInput(job, table);
  return empty === null ? null : ['empty-input', empty];
}

/** A join that still holds rows may have let earlier ones go with no partner, and would again. */
function describeUnmatched(job: JobSnapshot, node: JobNode): Cause | null {
  const { kind, window } = node.operator;
  const { watermark, dropped } = job.counters(node);
  if (watermark === null || dropped) return null;
  const arrivals = job.arrivals(node, node.inputs.slice(0, 1)) ?? [];
  if (kind === 'temporal-join') {
    const passed = arrivals.filter(
      (row) => row.eventTime <= watermark && row.watermark !== watermark,
    );
    if (passed.length === 0) return null;
    return [
      'no-match',
      `${rows(passed.length)} passed the join and found no version with an equal key that was valid at the time.`,
    ];
  }
  if (kind !== 'window-join' || !window || window.shape.kind === 'session') return null;
  const { shape } = window;
  const closed = arrivals.some(
    ({ eventTime }) => !firstOpenWindow(shape, eventTime, watermark, job.timeZone(node)),
  );
  return closed
    ? ['no-match', 'Windows of the join have closed, and no row in them found a partner.']
    : null;
}

/** An interval join keeps no count, but a row behind its watermark finds the past cleared away. */
function describeLatePartner(job: JobSnapshot, node: JobNode): Cause | null {
  if (node.operator.kind !== 'interval-join' || node.operator.time !== 'event') return null;
  const late = job.arrivals(node)?.find((row) => row.eventTime <= (row.watermark ?? -Infinity));
  if (!late) return null;
  const table = job.facts.steps[late.step]?.table ?? 'its input';
  const time = formatEventTime(late.eventTime, job.timeZone(node));
  return [
    'late',
    `No row of the join has found a partner. A row of ${table} stamped ${time} came behind the watermark, when the join may already have let its partner go.`,
  ];
}

/** Why an operator that has been given rows has passed none on. */
function describeOperator(job: JobSnapshot, node: JobNode, holding: boolean): Cause | null {
  const { rowsIn, dropped } = job.counters(node);
  const { ended } = job.facts;
  const { kind, filter } = node.operator;
  const window = firingWindow(node);
  const yet = ended ? '' : ' yet';
  if (kind === 'calc' && filter !== undefined) {
    return [
      'filter',
      `The filter ${filter} has been given ${rows(rowsIn)} and has passed none${yet}.`,
    ];
  }
  if (window?.time === 'processing') {
    const clock = `This query uses ${describeWindow(window.shape)} in processing time, which close by the wall clock.`;
    const outcome = ended
      ? 'The input ended before the first one closed, and Flink does not flush them at the end. Keep the input open, or use event time.'
      : 'The first one is still open.';
    return ['processing-time', `${clock} ${outcome}`];
  }
  if (holding) return describeUnmatched(job, node);
  const latePartner = describeLatePartner(job, node);
  if (latePartner) return latePartner;
  if (dropped) return ['late', `Flink dropped ${rows(dropped)} that came behind the watermark.`];
  if (kind === 'match') {
    return ['no-match', `The pattern has been given ${rows(rowsIn)} and has found no match${yet}.`];
  }
  if (
    kindOf(node.operator).joins &&
    node.inputs.every((input) => job.counters(input).rowsOut > 0)
  ) {
    const what = kind === 'temporal-join' ? 'a version that was valid at its time' : 'a partner';
    return ['no-match', `No row of the join has found ${what}${yet}.`];
  }
  return null;
}

/** The places where rows stop on their way to a sink that has had none. */
export function findBlockages(
  job: JobSnapshot,
  sink: JobNode,
  holds: Map<JobNode, Hold[]>,
): Waiting[] {
  // Only an operator with nothing but silence after it can be to blame.
  const silent = new Set([sink]);
  const found: Waiting[] = [];
  for (const node of upstreamOf(sink).reverse()) {
    const { rowsIn, rowsOut } = job.counters(node);
    if (rowsOut > 0 || !node.outputs.some((output) => silent.has(output))) continue;
    silent.add(node);
    const tables = tablesFeeding(node);
    const table = tables.length === 1 ? (tables[0] ?? null) : null;
    const holding = (holds.get(node) ?? []).length > 0;
    const stuck = rowsIn > 0 ? describeOperator(job, node, holding) : null;
    const cause = (isSource(node) ? describeSource(job, node, table) : null) ?? stuck;
    if (cause)
      found.unshift({ table, partition: null, message: cause[1], needs: null, reason: cause[0] });
  }
  return found;
}
