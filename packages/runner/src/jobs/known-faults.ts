import type { Flink } from '@streamfiddle/core/fiddles';
import type { Notice } from '@streamfiddle/core/runs';
import type { Table } from '@streamfiddle/core/tables';
import {
  formatEventTime,
  parseEventTime,
  type Operator,
  type WindowShape,
} from '@streamfiddle/core/trace';
import { readJobGraph, tablesFeeding, type JobNode } from '@streamfiddle/insight/plan';
import { typeOf } from '@streamfiddle/table-data/cells';

/** A streaming job, as far as Flink's faults depend on it. */
export interface PlannedJob {
  flink: Flink | undefined;
  operators: readonly Operator[];
  /** Those that it reads. */
  tables: readonly Pick<Table, 'name' | 'columns' | 'watermark'>[];
  timeZone: string;
}

/** Gives what to say of an operator that meets the fault. */
type KnownFault = (node: JobNode, job: PlannedJob) => Notice | null;

const MIDWINTER_AND_MIDSUMMER = [Date.UTC(2025, 0, 15), Date.UTC(2025, 6, 15)];

/** A top-N always may update, so a plan that says otherwise has taken it for a deduplication. */
const topOneAsInserts: KnownFault = ({ operator: { kind, changelogMode } }) => {
  if (kind !== 'rank' || changelogMode.join() !== '+I') return null;
  return {
    message:
      'A fault of Flink 2.3.0 (FLINK-40368, fixed in 2.3.1): it plans this top-1 as if it never updated, so a row that a better one replaces is not taken back. Ordering by one descending value, such as `ORDER BY -n DESC`, avoids it.',
  };
};

/** Null for a zone with daylight saving, which Flink reckons with rightly. */
function fixedOffsetMs(timeZone: string): number | null {
  const [winter = 0, summer] = MIDWINTER_AND_MIDSUMMER.map(
    (time) => (parseEventTime(formatEventTime(time, timeZone)) ?? time) - time,
  );
  return winter === summer ? winter : null;
}

function sliceMs(shape: WindowShape): number | null {
  if (shape.kind === 'session') return null;
  if (shape.kind === 'hop') return shape.slideMs;
  return shape.kind === 'cumulate' ? shape.stepMs : shape.sizeMs;
}

/** How often Flink empties an operator's buffer of rows, if it has one. */
function bufferedSliceMs({ kind, window, time, columns }: Operator): number | null {
  // The older group windows have no buffer, and no such column.
  const buffers = kind === 'window-aggregate' && columns.some(({ name }) => name === 'window_end');
  return buffers && window && time === 'event' ? sliceMs(window.shape) : null;
}

/** 1.20 empties that buffer where the windows would end with no offset. */
const windowsWithOffset: KnownFault = ({ operator }, { flink }) => {
  const [slice, shape] = [bufferedSliceMs(operator), operator.window?.shape];
  if (flink !== '1.20' || slice === null || !shape || shape.kind === 'session') return null;
  if (shape.offsetMs % slice === 0) return null;
  return {
    message:
      'A fault of Flink 1.20, which 2.3 does not have: windows with an offset can lose rows, or close without a result.',
  };
};

function hasInstants({ columns, watermark }: PlannedJob['tables'][number]): boolean {
  const time = columns.find(({ name }) => name === watermark?.column);
  return time !== undefined && typeOf(time).kind === 'TIMESTAMP_LTZ';
}

/** Flink empties its buffer of rows at UTC's window ends, when the zone's windows have closed. */
const windowsOffUtc: KnownFault = (node, { tables, timeZone }) => {
  const slice = bufferedSliceMs(node.operator);
  if (slice === null || (fixedOffsetMs(timeZone) ?? 0) % slice === 0) return null;
  const read = tablesFeeding(node);
  if (!tables.some((table) => read.includes(table.name) && hasInstants(table))) return null;
  const message = `A fault of Flink 1.20 and 2.3.0: in ${timeZone}, these windows over \`TIMESTAMP_LTZ\` do not end when UTC's do, and can lose rows. The older form, such as \`GROUP BY TUMBLE(ts, …)\`, avoids it.`;
  return { message };
};

/** Each has a test that shows it, and that fails once Flink has mended it. */
const KNOWN_FAULTS: readonly KnownFault[] = [topOneAsInserts, windowsOffUtc, windowsWithOffset];

/** The faults of Flink's own that a streaming plan meets. */
export function knownFaultsOf(job: PlannedJob): Notice[] {
  return readJobGraph(job.operators)
    .flatMap((node) => KNOWN_FAULTS.flatMap((fault) => fault(node, job) ?? []))
    .map((notice) => ({ ...notice, knownFault: true }));
}
