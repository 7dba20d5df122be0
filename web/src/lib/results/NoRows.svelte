<script lang="ts">
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import CircleOff from '@lucide/svelte/icons/circle-off';
  import Hourglass from '@lucide/svelte/icons/hourglass';
  import Play from '@lucide/svelte/icons/play';
  import Square from '@lucide/svelte/icons/square';
  import StepForward from '@lucide/svelte/icons/step-forward';
  import { onMount } from 'svelte';
  import EmptyState from '$lib/ui/EmptyState.svelte';
  import { count } from '$lib/ui/format';
  import { modifierKey } from '$lib/ui/shortcut';
  import type { Workspace } from '$lib/workspace/workspace.svelte';

  /** Says why there are no rows to show. */
  let { workspace }: { workspace: Workspace } = $props();

  let modifier = $state('Ctrl');
  onMount(() => (modifier = modifierKey()));

  const run = $derived(workspace.run?.state);
  const changes = $derived(workspace.result?.changelog.length ?? 0);
</script>

{#if !run && !workspace.starting}
  {#if workspace.canRun}
    <EmptyState icon={Play} title="Run it on Apache Flink">
      Press Run<span class="keys">, or <kbd>{modifier}</kbd> <kbd>Enter</kbd></span>.
    </EmptyState>
  {:else}
    <EmptyState icon={Play} title="Nothing has run yet">
      Results appear here as soon as an editor runs the query.
    </EmptyState>
  {/if}
{:else if workspace.run?.lost || run?.status === 'failed'}
  <!-- The reason stands above. -->
{:else if run && workspace.changelogLength < changes}
  <EmptyState icon={StepForward} title="No rows at this step">
    Step forward to see what the next event does.
  </EmptyState>
{:else if changes > 0}
  <EmptyState icon={CircleOff} title="The table is empty">
    Every row was taken back. The changelog has {count(changes, 'change')}.
  </EmptyState>
{:else if run?.status === 'stopped'}
  <EmptyState icon={Square} title="Stopped before any rows" />
{:else if run?.status === 'finished' && workspace.result}
  <EmptyState icon={CircleOff} title="No rows">The query ran to its end and gave none.</EmptyState>
{:else if run?.status === 'finished'}
  <EmptyState icon={CircleCheck} title="Done, with nothing to show">
    No statement gives rows. Add a <code>SELECT</code> to see some.
  </EmptyState>
{:else}
  <!-- Most runs are over before this has faded in, so it does not flicker. -->
  <div class="late">
    {#if run?.place}
      <EmptyState
        icon={Hourglass}
        title={run.place === 1 ? 'You are next' : `Number ${run.place} in the queue`}
      >
        Your run starts as soon as Flink has room for it.
      </EmptyState>
    {:else if workspace.result}
      <EmptyState icon={Hourglass} title="No rows yet">
        The query is running. Rows appear as Flink emits them.
      </EmptyState>
    {:else}
      <EmptyState busy title="Starting" />
    {/if}
  </div>
{/if}

<style>
  .late {
    display: flex;
    flex: 1;
    min-height: 0;
    animation: appear 0.3s step-end;
  }

  @keyframes appear {
    from {
      visibility: hidden;
    }
  }

  @media (hover: none) {
    .keys {
      display: none;
    }
  }
</style>
