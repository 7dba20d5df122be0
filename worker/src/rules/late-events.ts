import { formatEventTime, type JobProgress } from '@streamfiddle/core/trace';

/** What to say of a job that Flink's counters show to be dropping events. Undefined for any other. */
export function lateEvents({ operators, inputs }: JobProgress): string | undefined {
  if (!operators.some(({ dropped }) => dropped !== null && dropped > 0)) return undefined;
  const late = inputs.find(({ lateRows }) => lateRows > 0);
  if (late?.watermark == null) return 'Flink has dropped events as late, so alerts may be missing.';
  const { table, lateRows, watermark, timeZone } = late;
  const events = lateRows === 1 ? 'One event' : `${lateRows.toLocaleString('en')} events`;
  return `${events} of ${table} came behind the watermark, which is at ${formatEventTime(watermark, timeZone)}. Flink has dropped late events, so alerts may be missing.`;
}
