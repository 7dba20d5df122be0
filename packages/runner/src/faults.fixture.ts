import { until } from '@streamfiddle/testing';
import { expect } from 'vitest';

export const NOISE = (options = "'rows-per-second' = '20'") =>
  `CREATE TABLE noise (s STRING) WITH ('connector' = 'datagen', ${options})`;
export const ENDLESS = { schema: NOISE(), query: 'SELECT * FROM noise' };

export async function expectToWork(executor) {
  const run = executor.start({ query: 'SELECT 1' });
  expect(await run.outcome).toMatchObject({ status: 'finished', error: null });
  expect(run.state.results[0].changelog).toHaveLength(1);
  await until(async () => (await executor.status()).runningJobs === 0);
}
