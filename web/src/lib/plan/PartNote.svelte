<!-- Says so where an operator's rows are not quite those of a CTE or view that ends in it. -->
<script lang="ts">
  import type { Part } from '@streamfiddle/core/trace';

  let { parts }: { parts: Part[] } = $props();
</script>

{#each parts as { name, fit } (name)}
  {#if fit === 'merged'}
    <p>
      Flink may have merged <code>{name}</code> with the SQL around it. Run it alone to see just its rows.
    </p>
  {:else if fit === 'columns'}
    <p>The rows of <code>{name}</code>, with the columns that the query goes on to use.</p>
  {/if}
{/each}

<style>
  p {
    flex: none;
    padding: var(--space-1) var(--space-3);
    border-bottom: 1px solid var(--border);
    color: var(--text-muted);
    font-size: var(--text-xs);
  }
</style>
