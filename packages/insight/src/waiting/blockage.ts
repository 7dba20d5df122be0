import type { EndReason, Waiting } from '@streamfiddle/core/trace';
import { isAddition, nameOf, type Intake, type Stop, type Trail } from '../lineage';
import {
  describeWindow,
  firingWindow,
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

/** What the counters alone tell of an operator that has passed no row on, and holds none. */
function summarize(job: JobSnapshot, node: JobNode): Cause | null {
  const { rowsIn, dropped } = job.counters(node);
  const { kind, filter } = node.operator;
  const yet = job.facts.ended ? '' : ' yet';
  if (kind === 'calc' && filter !== undefined) {
    return [
      'filter',
      `The filter ${filter} has been given ${rows(rowsIn)} and has passed none${yet}.`,
    ];
  }
  // No number, since a window in two phases counts slices.
  if (dropped) return ['late', 'Flink dropped rows that came behind the watermark.'];
  if (kind === 'match') {
    return ['no-match', `The pattern has been given ${rows(rowsIn)} and has found no match${yet}.`];
  }
  if (kind === 'correlate') {
    return [
      'no-match',
      `UNNEST or a table function has been given ${rows(rowsIn)} and has made none.`,
    ];
  }
  if (!kindOf(node.operator).joins) return null;
  const sides = new Set(node.operator.sides ?? [0]);
  node.inputs.forEach((input, at) => {
    if (job.counters(input).rowsOut > 0) sides.delete(node.operator.sides?.[at] ?? 0);
  });
  if (sides.size > 0) return null;
  if (node.operator.joinType === 'anti') {
    return ['filter', 'Only rows with no partner pass the join, and every row has had one.'];
  }
  const what = kind === 'temporal-join' ? 'a version that was valid at its time' : 'a partner';
  return ['no-match', `No row of the join has found ${what}${yet}.`];
}

/** A fault comes before its consequence: a late or forgotten row leaves another with no partner. */
const WEIGHTS: EndReason[] = ['late', 'expired', 'filtered', 'no-match'];

/** The rows that stopped here for the reason that matters most. */
function stoppedAt(trail: Trail): [Intake, Stop][] {
  const asksVersions = trail.operator.kind === 'temporal-join';
  const stopped = trail.intakes.flatMap((intake): [Intake, Stop][] => {
    const counts = isAddition(intake.row) && !(asksVersions && intake.side === 1);
    const stop = counts ? trail.stopOf(intake, Number.MAX_SAFE_INTEGER) : null;
    return stop ? [[intake, stop]] : [];
  });
  const reason = WEIGHTS.find((it) => stopped.some(([, stop]) => stop.reason === it));
  return stopped.filter(([, stop]) => stop.reason === reason);
}

/** What the probes saw of an operator that has passed no row on, with one row as the example. */
function testify(
  job: JobSnapshot,
  node: JobNode,
  trail: Trail,
  hold: Hold | undefined,
): Cause | null {
  const stopped = stoppedAt(trail);
  const [intake, stop] = stopped[0] ?? [];
  const { kind } = node.operator;
  const summary = summarize(job, node);
  // Rows that are in no match or pair are no fault where a result is about to come.
  const isOnItsWay =
    hold?.sure && ['match', 'interval-join'].includes(kind) && stop?.reason === 'no-match';
  if (!intake || !stop || isOnItsWay) return hold ? null : summary;
  const words = stop.say().message.replaceAll('`', '');
  const example = `${stopped.length > 1 ? 'Take' : 'That is'} ${nameOf(intake.row)}. ${words}`;
  const count = rows(stopped.length);
  if (stop.reason === 'late') return ['late', `${count} came too late. ${example}`];
  if (stop.reason === 'expired')
    return ['no-match', `${count} expired before a partner came. ${example}`];
  if (kind === 'temporal-join') {
    return ['no-match', `${count} passed the join and found no version. ${example}`];
  }
  if (!summary || kind === 'match') return summary;
  return [summary[0], `${summary[1]} Take ${nameOf(intake.row)}. ${words}`];
}

/** Why an operator that has been given rows has passed none on. */
function describeOperator(job: JobSnapshot, node: JobNode, holds: Hold[]): Cause | null {
  const window = firingWindow(node);
  if (window?.time === 'processing') {
    const own = node.operator.readsOwnClock;
    const clock = `This query uses ${describeWindow(window.shape)} in processing time, which close by ${own ? "the run's own" : 'the wall'} clock.`;
    const remedy = own
      ? 'Let time pass after the last row, or keep the input open.'
      : 'Keep the input open, or use event time.';
    const outcome = job.facts.ended
      ? `The input ended before the first one closed, and Flink does not flush them at the end. ${remedy}`
      : 'The first one is still open.';
    return ['processing-time', `${clock} ${outcome}`];
  }
  const hold = holds.find((it) => it.node === node);
  const trail = job.trail(node);
  if (trail) return testify(job, node, trail, hold);
  return hold ? null : summarize(job, node);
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
    const stuck = rowsIn > 0 ? describeOperator(job, node, holds.get(node) ?? []) : null;
    const cause = (isSource(node) ? describeSource(job, node, table) : null) ?? stuck;
    if (cause)
      found.unshift({ table, partition: null, message: cause[1], needs: null, reason: cause[0] });
  }
  return found;
}
