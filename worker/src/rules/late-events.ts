import { formatEventTime, type JobProgress } from '@streamfiddle/core/trace';

/**
 * What to say of a job that goes by event time and has been given late events. Flink's count of
 * dropped rows is not enough: a window's first phase holds them for as long as the watermark stands.
 */
export function lateEvents({ operators, inputs }: JobProgress): string | undefined {
  const timed = operators.some(({ dropped, nextTimer }) => dropped !== null || nextTimer !== null);
  const late = inputs.find(({ lateRows }) => lateRows > 0);
  if (!timed || late?.watermark == null) return undefined;
  const { table, lateRows, watermark, timeZone } = late;
  const events = lateRows === 1 ? 'One event' : `${lateRows.toLocaleString('en')} events`;
  return `${events} of ${table} came behind the watermark, which is now at ${formatEventTime(watermark, timeZone)}. Flink can drop such events as late, so alerts may be missing.`;
}
