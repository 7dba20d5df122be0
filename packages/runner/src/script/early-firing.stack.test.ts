import { runFiddle } from '@streamfiddle/testing';
import { expect, test } from 'vitest';
import { tablesOf, textOf } from '../runs.fixture';

const EARLY = "SET 'table.exec.emit.early-fire.enabled' = 'true'";

test('the setting alone changes nothing', async () => {
  expect(await tablesOf({ query: `${EARLY}; SELECT 1` })).toEqual([[['1']]]);
});

test('a window fires early, and so its result is never stored', async () => {
  const request = {
    fresh: false,
    schema: 'CREATE TABLE t (ts TIMESTAMP(3), WATERMARK FOR ts AS ts)',
    data: { t: 'ts\n2024-01-01 10:00:01\n2024-01-01 10:00:02' },
    query: `${EARLY}; SET 'table.exec.emit.early-fire.delay' = '0 s';
      SELECT COUNT(*) FROM t GROUP BY TUMBLE(ts, INTERVAL '1' MINUTE)`,
  };
  expect(textOf(await runFiddle(request))).toEqual(['+I 1', '-U 1', '+U 2']);
  expect((await runFiddle(request)).cached).toBe(false);
});
