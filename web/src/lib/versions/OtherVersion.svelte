<script lang="ts">
  import ArrowLeftRight from '@lucide/svelte/icons/arrow-left-right';
  import type { Flink } from '@streamfiddle/core/fiddles';
  import type { RunError } from '@streamfiddle/core/runs';
  import type { Trial } from '@streamfiddle/core/versions';
  import { untrack } from 'svelte';
  import { api } from '$lib/api/client';
  import Button from '$lib/ui/Button.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import { compareWith, versionLabel } from './switching';

  /** Says so if the statement that has just failed runs on another version. */
  let { workspace, error }: { workspace: Workspace; error: RunError } = $props();

  let trial = $state.raw<Trial | null>(null);

  const failure = $derived(error);
  const selection = $derived(workspace.run?.state.selection ?? undefined);

  $effect(() => {
    const { code, message, panel, from } = failure;
    const asking = new AbortController();
    untrack(() => {
      trial = null;
      // Events that were sent to this run would not reach the other.
      if (workspace.run?.state.trace?.steps.some(({ sent }) => sent)) return;
      const request = { ...workspace.ranFiddle, selection, error: { code, message, panel, from } };
      api.post<Trial>('/api/versions/trials', request, { signal: asking.signal }).then(
        (answer) => (trial = answer),
        () => undefined,
      );
    });
    return () => asking.abort();
  });

  function switchTo(flink: Flink): void {
    workspace.choose({ flink });
    void workspace.start({ selection });
  }
</script>

{#if trial?.runsOn}
  {const flink = $derived(trial.runsOn)}
  <p>
    This statement runs on {versionLabel(flink)}.
    <Button size="sm" icon={ArrowLeftRight} onclick={() => switchTo(flink)}>
      Switch to {flink}
    </Button>
    {#if workspace.view.resultTab !== 'compare'}
      <Button size="sm" variant="ghost" onclick={() => compareWith(workspace, flink)}>
        Compare versions
      </Button>
    {/if}
  </p>
{:else if trial?.untried}
  {const flink = $derived(trial.untried)}
  <p>
    <span class="muted">Was it written for {versionLabel(flink)}?</span>
    <Button size="sm" variant="ghost" onclick={() => switchTo(flink)}>
      Fetch {flink} and run it there
    </Button>
  </p>
{/if}

<style>
  p {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: var(--space-1) var(--space-2);
  }
</style>
