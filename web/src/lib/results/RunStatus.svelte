<script lang="ts">
  import type { FollowedRun } from '$lib/runs/followed-run.svelte';
  import { count, formatDuration } from '$lib/ui/format';
  import Status from '$lib/ui/Status.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import { statusLine, type StatusLine } from './run-status';
  import { tableAsOf } from './table-as-of';

  let { workspace, run }: { workspace: Workspace; run: FollowedRun } = $props();

  const TICK_MS = 1000;

  const status = $derived.by((): StatusLine => {
    if (run.lost) return { word: 'Unavailable', tone: 'warning' };
    if (!run.connected && !run.state.ended) return { word: 'Offline', tone: 'warning' };
    return run.stored ? { word: 'Stored run', tone: 'muted' } : statusLine(run.state);
  });

  // A silent run sends no events, so the clock goes on by itself from the last one.
  let sinceEventMs = $state(0);
  $effect(() => {
    if (run.state.ended || run.lost || !run.live) return;
    const timer = setInterval(() => (sinceEventMs += TICK_MS), TICK_MS);
    return () => {
      clearInterval(timer);
      sinceEventMs = 0;
    };
  });

  const amount = $derived.by(() => {
    const { result, changelogLength, view } = workspace;
    if (!result) return null;
    if (view.resultTab === 'changelog') return count(changelogLength, 'change');
    return count(tableAsOf(result, changelogLength).size, 'row');
  });
  const elapsed = $derived(run.state.elapsedMs + sinceEventMs);
  const time = $derived.by(() => {
    if (run.stored) return null;
    if (run.state.cached) return 'stored result';
    if (run.state.ended) return formatDuration(elapsed);
    return elapsed < TICK_MS ? null : formatDuration(elapsed, 0);
  });
  const flink = $derived(run.state.flinkVersion && `Apache Flink ${run.state.flinkVersion}`);
</script>

<Status label="Run status" {...status} title={flink} details={[amount, time]} />
