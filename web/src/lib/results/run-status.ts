import type { RunState } from '@streamfiddle/core/runs';
import type { StatusTone } from '$lib/ui/Status.svelte';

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
