import type { Flink } from '@streamfiddle/core/fiddles';
import { runRequestSchema } from '@streamfiddle/core/runs';
import type { Cell, Table } from '@streamfiddle/core/tables';
import { quoteIdentifier } from '@streamfiddle/sql';
import { dataColumns, writeCsv } from '@streamfiddle/table-data/cells';
import { timeColumns, type SentCells } from '@streamfiddle/table-data/streams';
import { Refusal } from '../http/refusal';
import type { Runs } from '../runs/runs';

const ANSWER_SECONDS = 10;

export interface TimedEvent {
  table: Table;
  flink?: Flink | undefined;
  /** The cells that the sender gave. The stream's own always give a time. */
  given: SentCells;
  values: Cell[];
}

/**
 * An event without a time would fail every rule, now and whenever one replays it. Only Flink knows
 * what a computed column makes of a value, so it is asked. With no answer in time, the event passes.
 */
export async function assertComputedTime(
  { table, flink, given, values }: TimedEvent,
  runs: Runs,
  owner: string,
): Promise<void> {
  const time = table.columns.find(({ name }) => name === table.watermark?.column);
  if (time?.origin !== 'computed' || time.expression === null) return;
  const needed = timeColumns(table);
  const inputs = dataColumns(table)
    .map((column, position) => ({ ...column, position }))
    .filter(({ name }) => needed.includes(name));
  if (!inputs.some(({ position }) => position in given)) return;

  const names = inputs.map(({ name }) => name);
  const declared = inputs.map(({ name, type }) => `${quoteIdentifier(name)} ${type}`);
  const request = runRequestSchema.parse({
    schema: `CREATE TABLE sent (${declared.join(', ')})`,
    flink,
    query: `SELECT ${time.expression} FROM sent`,
    data: { sent: writeCsv(names, [inputs.map(({ position }) => values[position] ?? null)]) },
  });
  const { id } = await runs.submit(request, { owner, private: true });
  const run = await runs.wait(id, AbortSignal.timeout(ANSWER_SECONDS * 1000));
  if (!run.ended) await runs.stop(id);

  const failure = run.error?.code === 'RUNTIME_ERROR' ? run.error.message : undefined;
  if (failure === undefined && run.results[0]?.changelog[0]?.values[0] !== null) return;
  const outcome = failure === undefined ? 'gives NULL for this event.' : `fails: ${failure}`;
  throw new Refusal(
    400,
    'DATA_ERROR',
    `Column ${names.join(', ')}: event time cannot be NULL, and ${time.name} AS ${time.expression} ${outcome}`,
  );
}
