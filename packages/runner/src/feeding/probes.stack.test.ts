import fc from 'fast-check';
import { expect, test } from 'vitest';
import { generatedFiddle, STAGE_KINDS } from '../generated-queries.fixture';
import { expectProbesToHold } from './probes.fixture';

test.for(STAGE_KINDS)('probes hold for a generated query that begins with: %s', async (kind) => {
  const [generated] = fc.sample(generatedFiddle(kind, 2), {
    seed: STAGE_KINDS.indexOf(kind),
    numRuns: 1,
  });
  expect(await expectProbesToHold(generated)).toHaveLength(generated.stages.length);
});
