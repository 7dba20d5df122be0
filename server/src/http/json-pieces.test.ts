import fc from 'fast-check';
import { expect, test } from 'vitest';
import { jsonInPieces } from './json-pieces';

async function chunksOf(value) {
  const chunks = [];
  for await (const chunk of jsonInPieces(value)) chunks.push(chunk);
  return chunks;
}

test('the pieces make the same text as JSON.stringify', async () => {
  const long = fc.array(fc.jsonValue({ maxDepth: 1 }), { minLength: 99, maxLength: 301 });
  const same = fc.asyncProperty(fc.jsonValue(), long, async (small, rows) => {
    const value = { absent: undefined, small, results: [{ rows }, undefined] };
    expect((await chunksOf(value)).join('')).toBe(JSON.stringify(value));
  });
  await fc.assert(same, { seed: 1, numRuns: 50 });
});

test('a large value comes in several chunks', async () => {
  const rows = Array.from({ length: 2000 }, () => Array(100).fill(null));
  expect((await chunksOf({ rows })).length).toBeGreaterThan(3);
});
