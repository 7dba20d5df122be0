import type { RunState } from '@streamfiddle/core/runs';
import type { Cell } from '@streamfiddle/core/tables';
import type { End, Step } from '@streamfiddle/core/trace';
import { lineageOf, type RunLineage } from '@streamfiddle/insight/lineage';
import { counted, writeRecord } from '@streamfiddle/table-data/cells';
import { placeText } from '@streamfiddle/test-files/format';
import type { RowComparison } from '@streamfiddle/test-files/rows';
import type { Trial } from './suite';

const SHOWN_STOPS = 4;
const SHOWN_ORIGINS = 3;
const NAMED_EVENTS = 8;
const LONGEST_ROW = 100;

function eventName({ table, dataRow, sent }: Step): string {
  const which = dataRow === undefined ? (sent ? 'a sent row' : 'a row') : `row ${dataRow + 1}`;
  return `${which} of ${table ?? ''}`;
}

function eventText(step: Step): string {
  const cells = writeRecord(step.values ?? []);
  return `${eventName(step)} (${cells.length > LONGEST_ROW ? `${cells.slice(0, LONGEST_ROW)}…` : cells})`;
}

/** How many of its cells are in one missing row. It only puts the likeliest events first. */
function likeness({ values }: Step, missing: Set<Cell>[]): number {
  return Math.max(
    0,
    ...missing.map(
      (cells) => (values ?? []).filter((cell) => cell !== null && cells.has(cell)).length,
    ),
  );
}

function stopsOf(run: RunState, lineage: RunLineage): [Step, End][] {
  return [...run.upstream, ...(run.trace ? [run.trace] : [])].flatMap(({ job, steps }) =>
    [...lineage.stops(undefined, job)].flatMap(([at, end]): [Step, End][] => {
      const step = steps[at];
      // A row that an INSERT wrote is told of under the event that it came from.
      return step && !step.origin ? [[step, end]] : [];
    }),
  );
}

function whereStopped(
  { script }: Trial,
  run: RunState,
  lineage: RunLineage,
  { missing }: RowComparison,
): string[] {
  const wanted = missing
    .slice(0, 100)
    .map(({ values, identities }) => new Set([...values, ...identities]));
  const rank = ([step, { reason }]: [Step, End]): number =>
    likeness(step, wanted) - (reason === 'superseded' ? 0.5 : 0);
  const stops = stopsOf(run, lineage).sort((a, b) => rank(b) - rank(a));
  if (stops.length === 0) return [];
  const lines = stops.slice(0, SHOWN_STOPS).flatMap(([step, end]) => {
    const span = run.jobs[end.job]?.operators.find(({ id }) => id === end.operator)?.span;
    const place = span && script.locate(span.panel, span.from)?.place;
    return [
      `  ${eventText(step)}: ${end.reason.replace('-', ' ')}`,
      `    ${place ? `${placeText(place)}: ` : ''}${end.message}`,
    ];
  });
  const more = stops.length > SHOWN_STOPS ? [`  and ${stops.length - SHOWN_STOPS} more`] : [];
  return [`${counted(stops.length, 'input row')} stopped on the way:`, ...lines, ...more];
}

function whereFrom(
  run: RunState,
  lineage: RunLineage,
  { unexpected }: RowComparison,
  isChangelog: boolean,
): string[] {
  return unexpected.slice(0, SHOWN_ORIGINS).flatMap(({ index, values }) => {
    const found = isChangelog ? lineage.ofChange(index) : lineage.ofTableRow(index);
    const names = (found?.steps ?? []).flatMap((at) => run.trace?.steps[at] ?? []).map(eventName);
    if (!found?.exact || names.length === 0) return [];
    const more = names.length > NAMED_EVENTS ? ` and ${names.length - NAMED_EVENTS} more` : '';
    return [
      `(${writeRecord(values).slice(0, LONGEST_ROW)}) is made of ${names.slice(0, NAMED_EVENTS).join(', ')}${more}.`,
    ];
  });
}

/** What the traced run has recorded of the input rows: where some stopped, and which made a wrong row. */
export function traceEvidence(
  trial: Trial,
  run: RunState,
  comparison: RowComparison,
  isChangelog: boolean,
): string[] {
  const lineage = lineageOf(run);
  if (!lineage) return [];
  return [
    ...whereFrom(run, lineage, comparison, isChangelog),
    ...(comparison.missing.length > 0 ? whereStopped(trial, run, lineage, comparison) : []),
  ];
}
