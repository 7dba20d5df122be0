import { fiddleSchema } from '@streamfiddle/core/fiddles';
import { apiClient, watchRun } from '@streamfiddle/testing';
import { expect, test } from 'vitest';
import { bugReport } from './bug-report';

const SECRET = 'c0rrect-h0rse';

test('a bug report has the script, data, rows, plan and root stack trace, and no secret', async () => {
  const fiddle = fiddleSchema.parse({
    schema: `CREATE TABLE t (s STRING) WITH ('connector' = 'jdbc', 'password' = '${SECRET}')`,
    query: `SELECT COUNT(*) AS n FROM t; SELECT CAST(s || '${SECRET}' AS INT) FROM t`,
    data: { t: 's\n```\nb\n' },
    mode: 'batch',
  });
  const run = await (await watchRun((await apiClient().post('/api/runs', fiddle)).body.id)).ended();
  const report = bugReport({ fiddle, run, sent: [], expected: null });

  expect(report).not.toContain('h0rse');
  expect(report.match(/(?<=^### ).*/gm).slice(0, 7)).toEqual([
    'Version',
    'Script',
    'Data',
    'Expected',
    'Got',
    'Plan',
    'Stack trace',
  ]);
  expect(report).toContain(`Apache Flink ${run.flinkVersion}, run in Streamfiddle with batch mode`);
  expect(report).toContain("'password' = '****'");
  expect(report).toContain('````csv\ns\n```\nb\n````');
  expect(report).toContain('| +I | 2 |');
  expect(report).toMatch(/\+- .*Aggregate\(/);
  expect(report).toMatch(/NumberFormatException: .*\n\tat org\.apache\.flink\./);
});
