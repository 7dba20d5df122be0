<script lang="ts">
  import Clock from '@lucide/svelte/icons/clock';
  import Eye from '@lucide/svelte/icons/eye';
  import KeyRound from '@lucide/svelte/icons/key-round';
  import Table2 from '@lucide/svelte/icons/table-2';
  import { learnTables } from '$lib/language/learn-tables.svelte';
  import { shortType } from '$lib/ui/column-type';
  import type { Workspace } from './workspace.svelte';

  let { workspace }: { workspace: Workspace } = $props();

  const learning = learnTables(() => workspace);
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex (what scrolls must take the focus) -->
<div class="tables" role="group" aria-label="Declared tables" tabindex="0">
  {#each workspace.tables as table, index (index)}
    <div class="table" role="group" aria-label={table.name}>
      <p class="name">
        {#if table.kind === 'view'}<Eye />{:else}<Table2 />{/if}
        <strong class="mono">{table.name}</strong>
        <span class="muted">{table.kind === 'view' ? 'view' : (table.connector ?? '')}</span>
      </p>
      <dl class="mono">
        {#each table.columns as column (column.name)}
          {const { name, type, origin, expression } = $derived(column)}
          <dt>
            {name}
            {#if table.primaryKey.includes(name)}
              <span class="role"><KeyRound />key</span>
            {/if}
            {#if table.watermark?.column === name}
              <span class="role" title="Watermark: {table.watermark.expression}">
                <Clock />event time
              </span>
            {/if}
            {#if origin !== 'physical'}<span class="role" title={expression}>{origin}</span>{/if}
          </dt>
          <dd title={type}>{shortType(column)}</dd>
        {/each}
      </dl>
    </div>
  {:else}
    <p class="muted" role="status">
      {#if learning.pending}
        Reading the schema. {learning.trouble}
      {:else}
        {learning.trouble ?? 'The tables and views that you declare are listed here.'}
      {/if}
    </p>
  {/each}
</div>

<style>
  .tables {
    display: grid;
    flex: 1;
    grid-template-columns: repeat(auto-fill, minmax(min(18rem, 100%), 1fr));
    grid-auto-rows: max-content;
    align-items: start;
    gap: var(--space-3);
    min-height: 0;
    padding: var(--space-3) 0.875rem;
    overflow: auto;
  }

  .table {
    border: 1px solid var(--border);
    border-radius: var(--radius);
    overflow-wrap: anywhere;
  }

  .name {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    padding: 0.375rem var(--space-3);
    border-bottom: 1px solid var(--border);
  }

  .name .muted {
    margin-left: auto;
    font-size: var(--text-xs);
  }

  dl {
    display: grid;
    grid-template-columns: auto auto;
    gap: 0.125rem var(--space-3);
    margin: 0;
    padding: var(--space-2) var(--space-3);
    font-size: var(--text-xs);
  }

  dt,
  .role {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0 var(--space-2);
  }

  .role {
    gap: 0.1875rem;
    color: var(--accent-text);
    font-family: var(--font-ui);
  }

  dd {
    margin: 0;
    color: var(--text-muted);
    text-align: end;
  }
</style>
