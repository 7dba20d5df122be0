import { afterEach, expect, test, vi } from 'vitest';
import { RunStop } from '../endings';
import { RunScope } from '../run-scope';
import { RunTables } from './run-tables';
import { StatementTables } from './statement-tables';

afterEach(() => vi.useRealTimers());

test('a run that is stopped while its tables are being read starts no generator', async () => {
  vi.useFakeTimers();
  const scope = new RunScope({ emit: () => undefined });
  const tables = new RunTables({ schema: '', query: '', data: {}, keepOpen: false }, scope);
  const columns = [{ name: 'n', type: 'INT', origin: 'physical' }];
  const table = { name: 't', connector: 'kafka', columns, primaryKey: [], watermark: null };
  const statement = new StatementTables('streaming');
  tables.bind({ role: 'source', table: { ...table, options: {} } }, statement);

  const prepared = tables.prepare(statement, async () => {
    scope.end(new RunStop('user'));
    return [table];
  });
  await expect(prepared).rejects.toBeInstanceOf(RunStop);
  expect(vi.getTimerCount()).toBe(0);
});
