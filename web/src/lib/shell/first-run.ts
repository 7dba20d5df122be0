import type { Fiddle } from '@streamfiddle/core/fiddles';
import { sameFiddle } from '@streamfiddle/document';
import { api } from '$lib/api/client';
import { Recording } from '$lib/share/recording';
import type { Workspace } from '$lib/workspace/workspace.svelte';

/** Shows the stored run of the first example, unless the visitor has moved on. Never rejects. */
export async function showFirstRun(workspace: Workspace, example: Fiddle): Promise<void> {
  const isUntouched = (): boolean =>
    !workspace.run && !workspace.starting && sameFiddle(workspace.fiddle, example);
  const answer = await api.get<{ id: string | null }>('/api/examples/first-run').catch(() => null);
  if (!answer?.id || !isUntouched()) return;
  const recording = Recording.load(answer.id);
  recording.stored = true;
  await recording.ended();
  if (!recording.lost && isUntouched()) workspace.show(recording);
}
