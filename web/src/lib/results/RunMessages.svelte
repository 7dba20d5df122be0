<script lang="ts">
  import Callout from '$lib/ui/Callout.svelte';
  import type { FollowedRun } from '$lib/runs/followed-run.svelte';
  import Problem from '$lib/workspace/Problem.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import Stopped from './Stopped.svelte';

  let { workspace, run }: { workspace: Workspace; run: FollowedRun } = $props();

  const { error, ended } = $derived(run.state);
</script>

<div class={['messages', { alone: !workspace.result }]}>
  {#if run.lost}
    <Callout flush tone="warning">This run cannot be shown. {run.lost}</Callout>
  {:else if !run.connected && !ended}
    <Callout flush tone="warning">
      The connection is down. The run goes on, and the rows you miss will follow.
    </Callout>
  {/if}
  {#if error}<Problem {workspace} {error} />{/if}
  <Stopped {workspace} run={run.state} />
</div>

<style>
  .messages {
    flex: none;
    max-height: 50%;
    overflow: auto;
  }

  .alone {
    flex: 0 1 auto;
    max-height: none;
  }
</style>
