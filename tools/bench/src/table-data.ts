import { createTableSql } from '@streamfiddle/table-data/cells';
import type { ImportedTable } from '@streamfiddle/table-data/imports';
import { apiClient } from '@streamfiddle/testing';
import { markdownTable, median, milliseconds, timed } from './figures';

const SIZES = [12_500, 25_000, 50_000];
const PAST_THE_LIMIT = 150_000;
const REPEATS = 3;

function salesFile(rows: number): Buffer {
  const lines = Array.from(
    { length: rows },
    (_, n) => `${n};item ${n % 977};${n % 500},25;31.01.2024 10:${10 + (n % 50)}:00;true`,
  );
  return Buffer.from(['ID;Item;Price;Sold at;Paid', ...lines].join('\r\n'));
}

/** How importing a spreadsheet's CSV, and grouping its rows, grow with the number of rows. */
export async function benchTableData(url: string): Promise<string> {
  const api = apiClient(url);
  const upload = (file: Buffer): ReturnType<typeof api.post<ImportedTable>> =>
    api.post<ImportedTable>('/api/imports', file);
  const rows: string[][] = [];
  for (const size of SIZES) {
    const file = salesFile(size);
    const { columns, csv } = (await upload(file)).body;
    const run = async (): Promise<void> => {
      const { error } = await api.runFiddle({
        schema: createTableSql('sales', columns),
        query: 'SELECT item, SUM(price) FROM sales GROUP BY item',
        mode: 'batch',
        data: { sales: csv },
      });
      if (error) throw new Error(error.message);
    };
    const imports: number[] = [];
    const runs: number[] = [];
    for (let repeat = 0; repeat < REPEATS; repeat++) {
      runs.push(await timed(run));
      imports.push(await timed(() => upload(file)));
    }
    rows.push([
      size.toLocaleString('en'),
      milliseconds(median(imports)),
      milliseconds(median(runs)),
    ]);
  }
  const tooLarge = salesFile(PAST_THE_LIMIT);
  const refusal = `Refused in ${milliseconds(await timed(() => upload(tooLarge)))}`;
  return markdownTable(
    ['Rows', 'Import', 'Run'],
    [...rows, [PAST_THE_LIMIT.toLocaleString('en'), refusal, '']],
  );
}
