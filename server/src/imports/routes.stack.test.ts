import { DEFAULT_LIMITS } from '@streamfiddle/core/limits';
import { createTableSql } from '@streamfiddle/table-data/cells';
import { apiClient, runFiddle, sharedStack } from '@streamfiddle/testing';
import { expect, test } from 'vitest';

const upload = (text, query = '') => apiClient().post(`/api/imports${query}`, Buffer.from(text));

test.each([undefined, 'text/csv', 'application/json', 'application/x-www-form-urlencoded'])(
  'takes the raw bytes under the content type %s',
  async (type) => {
    const answer = await fetch(`${sharedStack().url}/api/imports`, {
      method: 'POST',
      headers: type ? { 'content-type': type } : {},
      body: Buffer.from('\uFEFFcity;n\r\nKöln;1,5\r\n', 'utf16le'),
    });
    expect(await answer.json()).toEqual({
      columns: [
        { name: 'city', type: 'STRING' },
        { name: 'n', type: 'DECIMAL(10, 1)' },
      ],
      csv: 'city,n\nKöln,1.5\n',
      rowCount: 1,
      notices: [],
    });
  },
);

test('options settle what the file leaves open', async () => {
  const { body } = await upload('a,b,c\n01/02/2024,1.50,2\n', '?dates=month-first&text=b&text=c');
  expect(body.csv).toBe('a,b,c\n2024-01-02,1.50,2\n');
  expect(body.columns.map(({ type }) => type)).toEqual(['DATE', 'STRING', 'STRING']);
});

test('refuses what is no table, or too large, and says why', async () => {
  expect(await upload('')).toMatchObject({
    status: 400,
    body: { code: 'DATA_ERROR', error: 'The file is empty.' },
  });
  const { status, body } = await upload('n\n'.repeat(DEFAULT_LIMITS.tableDataBytes / 2 + 1));
  expect([status, body.code]).toEqual([413, 'TOO_LARGE']);
  expect(body.error).toContain('more than 5 MB');
});

test('Flink reads an imported file through the offered table, exactly', async () => {
  const { body } = await upload(
    '{"id":9007199254740993,"user":{"time":"雪","ok":true},"sums":[1.10,null],"at":"2024-01-31T10:00:00.5+01:00"}',
  );
  const run = await runFiddle({
    schema: createTableSql('order', body.columns, 'at'),
    query: 'SELECT * FROM `order`',
    data: { order: body.csv },
  });
  expect(run.error).toBeNull();
  expect(run.results[0].table).toEqual([
    ['9007199254740993', '(雪, TRUE)', '[1.10, NULL]', '2024-01-31 09:00:00.500'],
  ]);
});

test('50,000 rows import and run', async () => {
  const lines = Array.from({ length: 50_000 }, (_, n) => `${n};item ${n % 100};${n % 1000},25`);
  const { body } = await upload(['id;item;price', ...lines].join('\r\n'));
  const run = await runFiddle({
    schema: createTableSql('sales', body.columns),
    query: 'SELECT COUNT(*), COUNT(DISTINCT item), SUM(price) FROM sales',
    mode: 'batch',
    data: { sales: body.csv },
  });
  expect(run.results[0].table).toEqual([['50000', '100', '24987500.00']]);
});

test('badCells=mark keeps the type, and a run then fails at the one bad cell', async () => {
  const file = 'Ort;Umsatz\nBonn;1.234,50\nUlm;19,99\nJena;12,5O\n';
  expect((await upload(file)).body.columns[1].type).toBe('STRING');
  const { body } = await upload(file, '?badCells=mark');
  expect(body.notices).toMatchObject([{ row: 3, column: 'umsatz', badCells: 1 }]);
  const run = await runFiddle({
    schema: createTableSql('sales', body.columns),
    query: 'SELECT SUM(umsatz) FROM sales',
    data: { sales: body.csv },
  });
  expect(run.error.message).toContain('row 3, column umsatz: "12,5O" is not a number');
});
