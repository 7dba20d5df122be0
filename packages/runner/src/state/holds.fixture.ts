import { runFiddle } from '@streamfiddle/testing';
import { expect } from 'vitest';
import { DATA, QUERIES, SCHEMA } from './cases.fixture';
import { HELD } from './expected.fixture';
import { heldAfter, traced } from './held.fixture';

export const requestOf = (name) => ({
  schema: SCHEMA,
  data: DATA,
  query: QUERIES[name],
  clock: 'manual',
});

export async function expectHeld(name) {
  const run = await traced(requestOf(name));
  const { steps } = run.trace;
  expect(heldAfter(steps.filter(({ event }) => event !== 'end')).held).toEqual(HELD[name]);
  expect(heldAfter(steps).expired).toEqual([]);
  return run;
}

/** Reading the state must leave the changelog as an untraced run gives it. */
export async function expectUnchanged(request, { results }) {
  const untraced = await runFiddle(request);
  expect(results.at(-1).changelog).toEqual(untraced.results.at(-1).changelog);
}
