import { runFiddle } from '@streamfiddle/testing';
import { expect } from 'vitest';
import { textOf } from '../runs.fixture';

export const HOUR = 3_600_000;
export const TTL = "SET 'table.exec.state.ttl' = '10 min';";
export const SCHEMA = `
CREATE TABLE taps (who STRING, n INT, p AS PROCTIME());
CREATE TABLE cards (who STRING, tier STRING, p AS PROCTIME());
CREATE TABLE stamped (who STRING, ts TIMESTAMP(3), p AS PROCTIME(), WATERMARK FOR ts AS ts);`;

export const brief = (line) => line.replaceAll('2024-01-01 ', '').replaceAll('.000', '');

/** The changelog by a clock of the run's own, which must be the same whether it is traced or not. */
export async function changelogOf(query, data, more = {}) {
  const request = { schema: SCHEMA, query, data, clock: 'manual', ...more };
  const [plain, stepped] = await Promise.all([
    runFiddle(request),
    runFiddle({ ...request, trace: true }),
  ]);
  expect(textOf(stepped)).toEqual(textOf(plain));
  return textOf(plain).map(brief);
}
