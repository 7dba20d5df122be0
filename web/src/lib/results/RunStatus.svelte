<script lang="ts">
  import type { FollowedRun } from '$lib/runs/followed-run.svelte';
  import { formatDuration } from '$lib/ui/format';
  import { statusLine, type StatusLine } from './run-status';

  let { run, amount }: { run: FollowedRun; amount: string | null } = $props();

  const TICK_MS = 1000;

  const status = $derived.by((): StatusLine => {
    if (run.lost) return { word: 'Unavailable', tone: 'warning' };
    if (!run.connected && !run.state.ended) return { word: 'Offline', tone: 'warning' };
    return statusLine(run.state);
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

  const elapsed = $derived(run.state.elapsedMs + sinceEventMs);
  const flink = $derived(run.state.flinkVersion && `Apache Flink ${run.state.flinkVersion}`);
</script>

<p class="status" title={flink}>
  <span class={['word', status.tone]} role="status" aria-label="Run status">{status.word}</span>
  {#if amount}<span>{amount}</span>{/if}
  {#if run.state.cached}
    <span title="The same fiddle always gives this result, so Flink was not asked again">
      stored result
    </span>
  {:else if run.state.ended}
    <span>{formatDuration(elapsed)}</span>
  {:else if elapsed >= TICK_MS}
    <span>{formatDuration(elapsed, 0)}</span>
  {/if}
</p>

<style>
  .status {
    display: flex;
    align-items: center;
    min-height: 1.75rem;
    padding: 0 var(--space-1) 0 0.625rem;
    color: var(--text-muted);
    font-size: var(--text-xs);
    font-variant-numeric: tabular-nums;
    white-space: nowrap;
  }

  span + span::before {
    content: '·';
    margin: 0 0.375rem;
  }

  .word {
    color: var(--text);
    font-weight: 500;
  }

  .word::before {
    content: '';
    display: inline-block;
    width: 0.4375rem;
    height: 0.4375rem;
    margin: 0 0.375rem 0.0625rem 0;
    border-radius: 50%;
    background: var(--dot, var(--text-muted));
  }

  .busy {
    --dot: var(--accent-text);
  }

  .busy::before {
    animation: pulse 0.8s ease-in-out infinite alternate;
  }

  .success {
    --dot: var(--success);
  }

  .warning {
    --dot: var(--warning);
  }

  .danger {
    --dot: var(--danger);
  }

  @keyframes pulse {
    to {
      opacity: 0.3;
    }
  }
</style>
