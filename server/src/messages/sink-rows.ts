import type { SinkRows } from '@streamfiddle/core/messages';
import type { RunEvent } from '@streamfiddle/core/runs';
import type { Change, Table } from '@streamfiddle/core/tables';
import { flinkOfRelease } from '@streamfiddle/core/versions';

/** One answer carries no more, unless a single row is larger. */
const MOST_CHARACTERS = 2 ** 21;

export interface Stretch {
  result: number;
  from: number;
  limit: number;
}

type Head = Extract<RunEvent, { type: 'result' }>;

function sinkOf({ sink, columns }: Head, tables: Table[]): Table | undefined {
  return tables.find(
    (table) =>
      table.name === sink &&
      columns.every(({ name }) => table.columns.some((column) => column.name === name)),
  );
}

/** A stretch of a sink's changelog in exact cells, and its length. Null if the result is no sink's. */
export async function readSinkRows(
  log: AsyncIterable<RunEvent[]>,
  { result, from, limit }: Stretch,
): Promise<(SinkRows & { total: number }) | null> {
  let head: Head | undefined;
  let tables: Table[] = [];
  let table: Table | undefined;
  let rows: Change[] = [];
  let flink: SinkRows['flink'];
  let [total, characters] = [0, 0];

  function take(row: Change): void {
    if (total++ < from || rows.length === limit || characters > MOST_CHARACTERS) return;
    characters += row.values.join('').length;
    rows.push(row);
  }

  for await (const events of log) {
    for (const event of events) {
      if (event.type === 'started') {
        flink = flinkOfRelease(event.flinkVersion);
      } else if (event.type === 'restarted') {
        [head, table, rows, total, characters] = [undefined, undefined, [], 0, 0];
      } else if (event.type === 'result' && event.result === result) {
        head = event;
        table = sinkOf(head, tables);
      } else if (event.type === 'rows' && event.result === result) {
        event.rows.forEach((row, at) => take({ ...row, values: event.exact?.[at] ?? row.values }));
      } else if (event.type === 'tables') {
        ({ tables } = event);
        // The catalog may be listed only after the job has started.
        table ??= head && sinkOf(head, tables);
      }
    }
  }
  if (!head || !table) return null;
  return { table, columns: head.columns.map(({ name }) => name), rows, flink, total };
}
