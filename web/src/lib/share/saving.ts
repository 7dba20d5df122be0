import type { Fiddle } from '@streamfiddle/core/fiddles';
import type { RunState } from '@streamfiddle/core/runs';
import { api, ApiError } from '$lib/api/client';
import { FollowedRun } from '$lib/runs/followed-run.svelte';
import { runRequest } from '$lib/workspace/run-request';
import type { FiddleAddress } from './links';
import { noteRecentFiddle } from './recents';

/** How long a run that does not end is recorded for, when it is run only to be recorded. */
const RECORD_MS = 3000;
const QUEUE_MS = 20_000;
const POLL_MS = 100;

export interface SavedFiddle extends Fiddle {
  shortCode: string;
  runId?: string;
}

export interface Shared extends FiddleAddress {
  fiddle: Fiddle;
  /** The run as it was recorded. */
  recorded: RunState | null;
  /** The link has a recording: that one, or one from when the same fiddle was shared before. */
  showsRun: boolean;
}

/** Saves the fiddle, with the run if that is a run of exactly this fiddle. */
export async function shareFiddle(fiddle: Fiddle, run: FollowedRun | null): Promise<Shared> {
  const recorded = run?.state ?? null;
  let saved: SavedFiddle;
  try {
    saved = await api.post<SavedFiddle>('/api/fiddles', { ...fiddle, runId: run?.id });
  } catch (error) {
    // A run of a selection is not the fiddle's own, and an old one may have expired.
    const ofRun = error instanceof ApiError && ['NOT_ITS_RUN', 'NOT_FOUND'].includes(error.code);
    if (run && ofRun) return shareFiddle(fiddle, null);
    throw error;
  }
  const { shortCode, runId } = saved;
  const { runId: first } = await api.get<SavedFiddle>(`/api/fiddles/${shortCode}`);
  const address = { shortCode, run: runId && runId !== first ? runId : null };
  noteRecentFiddle(address, fiddle);
  return { ...address, fiddle, recorded, showsRun: first !== undefined };
}

/** Runs the fiddle apart from the page's own run, and saves it with what came of that. */
export async function runAndShare(fiddle: Fiddle): Promise<Shared> {
  const run = await FollowedRun.start(runRequest(fiddle, {}));
  try {
    let deadline = Date.now() + QUEUE_MS;
    while (!run.state.ended && !run.lost && Date.now() < deadline) {
      if (run.state.jobs.length > 0) deadline = Math.min(deadline, Date.now() + RECORD_MS);
      await Promise.race([run.ended(), new Promise((resolve) => setTimeout(resolve, POLL_MS))]);
    }
    return await shareFiddle(fiddle, run.state.status === 'queued' ? null : run);
  } finally {
    if (!run.state.ended) run.stop().catch(() => undefined);
    run.close();
  }
}
