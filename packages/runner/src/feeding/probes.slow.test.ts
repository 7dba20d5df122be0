import { openRun } from '@streamfiddle/testing';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { generatedFiddle, STAGE_KINDS } from '../generated-queries.fixture';
import { expectProbesToHold } from './probes.fixture';

test('a sent event gets its step though a generator never lets the job run dry', async () => {
  const run = await openRun({
    schema: `CREATE TABLE t (k INT); CREATE TABLE noise (k INT) WITH ('connector' = 'datagen',
      'rows-per-second' = '1000000', 'fields.k.min' = '1', 'fields.k.max' = '5')`,
    query: 'SELECT t.k FROM t JOIN (SELECT DISTINCT k FROM noise) n ON t.k = n.k',
    data: { t: 'k\n1' },
  });
  try {
    expect(await run.send({ table: 't', values: [2] })).toMatchObject({ values: ['2'] });
    await run.until(({ results }) => results[0].changelog.length === 2);
  } finally {
    await run.close();
  }
});

test.for(STAGE_KINDS)('probes hold for generated queries that begin with: %s', async (kind) => {
  const fits = [];
  const holds = fc.asyncProperty(generatedFiddle(kind, 4), async (generated) => {
    fits.push(...(await expectProbesToHold(generated)));
  });
  await fc.assert(holds, { seed: 100 + STAGE_KINDS.indexOf(kind), numRuns: 2, endOnFailure: true });
  expect(fits.filter((fit) => fit !== 'merged')).not.toEqual([]);
});
