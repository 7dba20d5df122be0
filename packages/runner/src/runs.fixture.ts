import { RunState } from '@streamfiddle/core/runs';
import { apiClient, runFiddle } from '@streamfiddle/testing';
import { expect } from 'vitest';

export const NUMBERS = `CREATE TABLE numbers (
  id INT,
  ts AS TIMESTAMPADD(SECOND, id, TIMESTAMP '2024-01-01 00:00:00.000'),
  WATERMARK FOR ts AS ts - INTERVAL '5' SECOND
) WITH ('connector' = 'datagen', 'number-of-rows' = '200',
  'fields.id.kind' = 'sequence', 'fields.id.start' = '1', 'fields.id.end' = '200')`;

/** The table of each result, from a run that must finish. */
export async function tablesOf(request) {
  const run = await runFiddle(request);
  expect({ status: run.status, error: run.error }).toEqual({ status: 'finished', error: null });
  return run.results.map(({ table }) => table);
}

/** The last result's changelog, a line for each change. */
export function textOf(run) {
  expect(run.error).toBeNull();
  return run.results.at(-1).changelog.map(({ kind, values }) => `${kind} ${values.join(',')}`);
}

/** The fold of the whole log of a run that must not fail. */
export async function stateOf(request) {
  const api = apiClient();
  const { id } = await api.startRun(request);
  const state = new RunState();
  for (const event of await api.events(id)) state.apply(event);
  expect(state.error).toBeNull();
  return state;
}
