import type { RunState, StopReason } from '@streamfiddle/core/runs';
import type { StatusTone } from '$lib/ui/Status.svelte';

/** Why a run was stopped, where that was not its user's doing. */
export const STOP_EXPLANATIONS: Record<StopReason, string | null> = {
  user: null,
  rows: 'Stopped at the limit on rows. The rows so far are kept.',
  bytes: 'Stopped at the limit on the size of a changelog. The rows so far are kept.',
  time: 'Stopped at the time limit. The rows so far are kept.',
  unwatched: 'Stopped because nobody was watching. The rows so far are kept.',
  shutdown: 'Stopped because the server shut down. Run it again.',
};

export interface StatusLine {
  word: string;
  tone: StatusTone;
}

export function statusLine({ status, place, stopReason }: RunState): StatusLine {
  switch (status) {
    case 'queued':
      return { word: place === null ? 'Starting' : 'Queued', tone: 'busy' };
    case 'running':
      return { word: 'Running', tone: 'busy' };
    case 'finished':
      return { word: 'Finished', tone: 'success' };
    case 'stopped':
      return { word: 'Stopped', tone: stopReason === 'user' ? 'muted' : 'warning' };
    case 'failed':
      return { word: 'Failed', tone: 'danger' };
  }
}
