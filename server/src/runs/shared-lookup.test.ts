import { deferred } from '@streamfiddle/core/async';
import { expect, test } from 'vitest';
import { sharedLookup } from './shared-lookup';

test('those who ask together share a lookup for each id', async () => {
  let lookups = 0;
  const lookUp = sharedLookup(async (id) => `${id}${++lookups}`);
  expect(await Promise.all(['a', 'b', 'a'].map(lookUp))).toEqual(['a1', 'b2', 'a1']);
});

test('a question never gets the answer of a lookup that began before it', async () => {
  const [began, answered] = [deferred(), deferred()];
  let state = 'old';
  const lookUp = sharedLookup(async () => {
    const seen = state;
    began.resolve();
    await answered.promise;
    return seen;
  });
  const first = lookUp('a');
  await began.promise;
  state = 'new';
  const second = lookUp('a');
  answered.resolve();
  expect(await Promise.all([first, second])).toEqual(['old', 'new']);
});
