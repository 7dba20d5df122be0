<script lang="ts">
  import Button from '$lib/ui/Button.svelte';
  import Callout from '$lib/ui/Callout.svelte';
  import Prose from '$lib/ui/Prose.svelte';
  import type { FollowedRun } from '$lib/runs/followed-run.svelte';
  import Problem from '$lib/workspace/Problem.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import { STOP_EXPLANATIONS } from './run-status';

  let { workspace, run }: { workspace: Workspace; run: FollowedRun } = $props();

  let allNotices = $state(false);
  const { error, stopReason, notices, ended } = $derived(run.state);
  const stopped = $derived(stopReason && STOP_EXPLANATIONS[stopReason]);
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
  {#if stopped}<Callout flush tone="warning">{stopped}</Callout>{/if}
  {#if notices.length > 0}
    <Callout flush>
      <div class="notices">
        <ul aria-label="Notices">
          {#each allNotices ? notices : notices.slice(0, 1) as { message }, index (index)}
            <li><Prose text={message} /></li>
          {/each}
        </ul>
        {#if notices.length > 1}
          <Button
            size="sm"
            variant="ghost"
            aria-expanded={allNotices}
            onclick={() => (allNotices = !allNotices)}
          >
            {allNotices ? 'Fewer' : `${notices.length - 1} more`}
          </Button>
        {/if}
      </div>
    </Callout>
  {/if}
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

  .notices {
    display: flex;
    align-items: flex-start;
    gap: var(--space-2);
  }

  .notices > :global(.button) {
    margin-block: -0.1875rem;
  }

  ul {
    display: grid;
    flex: 1;
    gap: var(--space-1);
    margin: 0;
    padding: 0;
    color: var(--text-muted);
    font-size: var(--text-xs);
    line-height: 1.25rem;
    list-style: none;
  }
</style>
