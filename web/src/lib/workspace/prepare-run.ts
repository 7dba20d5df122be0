import { inputCharacters, PREPARED_INPUT_CHARACTERS } from '@streamfiddle/core/runs';
import { api } from '$lib/api/client';
import { runRequest } from './run-request';
import type { Workspace } from './workspace.svelte';

/** Has Flink plan what Run would ask for. It only saves time, so a failure is nobody's concern. */
export function prepareRun(workspace: Workspace): void {
  const { fiddle, canRun, starting, run, stale } = workspace;
  const hasJustRun = starting || (run !== null && !stale);
  if (!canRun || hasJustRun || inputCharacters(fiddle) > PREPARED_INPUT_CHARACTERS) return;
  api.post('/api/preparations', runRequest(fiddle, {})).catch(() => undefined);
}
