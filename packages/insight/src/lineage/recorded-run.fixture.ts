import { RunState } from '@streamfiddle/core/runs';
import { apiClient } from '@streamfiddle/testing';
import { expect } from 'vitest';
import { lineageOf } from './index';

/** A traced run that must finish, and its lineage. */
export async function recordedRun(request) {
  const api = apiClient();
  const { id } = await api.startRun({ trace: true, ...request });
  const run = new RunState();
  for (const event of await api.events(id)) run.apply(event);
  expect(run.error, request.query).toBeNull();
  return { id, run, lineage: lineageOf(run), result: run.results[run.trace.result] };
}

export const at = (second) =>
  new Date(Date.UTC(2024, 0, 1, 10, 0, Number(second)))
    .toISOString()
    .slice(0, 19)
    .replace('T', ' ');
