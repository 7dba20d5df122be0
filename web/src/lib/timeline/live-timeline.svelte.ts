import { buildTimeline, type Timeline } from '@streamfiddle/insight/timeline';
import { untrack } from 'svelte';
import type { Workspace } from '$lib/workspace/workspace.svelte';

/** The timeline of the run in view. It is rebuilt for a new step, and for nothing else. */
export function liveTimeline(workspace: () => Workspace): { readonly current: Timeline | null } {
  const run = $derived(workspace().run?.state);
  const trace = $derived(run?.trace);
  const operators = $derived(trace && run?.jobs[trace.job]?.operators);
  const released = $derived(trace?.steps.at(-1)?.rowsAfter ?? 0);
  const timeline = $derived.by(() => {
    if (!trace || !operators) return null;
    // A step follows its rows, and rows past the last step are not drawn.
    const changelog = untrack(() => run?.results[trace.result]?.changelog.slice(0, released)) ?? [];
    return buildTimeline({ ...trace, operators, changelog });
  });
  return {
    get current() {
      return timeline;
    },
  };
}
