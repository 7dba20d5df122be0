import fc from 'fast-check';
import { expect, test } from 'vitest';
import { generatedFiddle, STAGE_KINDS } from '../generated-queries.fixture';
import { expectProbesToHold } from './probes.fixture';

test.for(STAGE_KINDS)('probes hold for generated queries that begin with: %s', async (kind) => {
  const fits = [];
  const holds = fc.asyncProperty(generatedFiddle(kind, 4), async (generated) => {
    fits.push(...(await expectProbesToHold(generated)));
  });
  await fc.assert(holds, { seed: 100 + STAGE_KINDS.indexOf(kind), numRuns: 6, endOnFailure: true });
  expect(fits.filter((fit) => fit !== 'merged')).not.toEqual([]);
});
