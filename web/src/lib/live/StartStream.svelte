<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import Radio from '@lucide/svelte/icons/radio';
  import type { TableLearning } from '$lib/language/learn-tables.svelte';
  import { attempt } from '$lib/ui/attempt';
  import Button from '$lib/ui/Button.svelte';
  import EmptyState from '$lib/ui/EmptyState.svelte';
  import type { LiveRules } from './live-rules.svelte';

  interface Props {
    live: LiveRules;
    tables: string[];
    learning: TableLearning;
  }

  let { live, tables, learning }: Props = $props();
</script>

<EmptyState icon={Radio} title="This room has no live stream yet">
  <p>
    One table of the schema flows without end. Rules are queries that watch it, and can be added and
    deleted while it flows.
  </p>
  {#if live.canEdit && learning.pending}
    <p role="status">Reading the schema… {learning.trouble ?? ''}</p>
  {:else if live.canEdit}
    <div>
      {#each tables as name (name)}
        <Button
          icon={Play}
          onclick={() => attempt(live.changeStream({ table: name, running: true }))}
        >
          Stream {name}
        </Button>
      {:else}
        <p>{learning.trouble ?? 'Declare a table in the schema first, under Fiddle.'}</p>
      {/each}
    </div>
  {/if}
</EmptyState>

<style>
  div {
    display: flex;
    flex-wrap: wrap;
    justify-content: center;
    gap: var(--space-2);
  }
</style>
