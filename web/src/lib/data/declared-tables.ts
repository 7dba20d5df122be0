import type { Check } from '@streamfiddle/core/checks';
import { api, ApiError } from '$lib/api/client';
import { withoutRows } from '$lib/language/checking';
import type { Workspace } from '$lib/workspace/workspace.svelte';

const PAUSE_MS = 800;
const RETRY_MS = 3000;

/**
 * Asks Flink for the tables' columns, which the editors do only once this person types in them.
 * Keeps asking while the engine is starting or busy, until the returned function is called.
 */
export function learnTables(workspace: Workspace): () => void {
  const request = new AbortController();
  const known = workspace.check;

  async function ask(): Promise<void> {
    if (workspace.check !== known) return;
    const { fiddle } = workspace;
    const { signal } = request;
    try {
      const check = await api.post<Check>('/api/checks', withoutRows(fiddle), { signal });
      const { schema, query } = workspace.fiddle;
      if (schema === fiddle.schema && query === fiddle.query) workspace.check = check;
    } catch (error) {
      const passing = error instanceof ApiError && (error.status < 400 || error.status >= 429);
      if (passing) timer = setTimeout(() => void ask(), RETRY_MS);
    }
  }

  let timer = setTimeout(() => void ask(), known ? PAUSE_MS : 0);
  return () => {
    clearTimeout(timer);
    request.abort();
  };
}
