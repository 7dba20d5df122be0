<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import ChevronUp from '@lucide/svelte/icons/chevron-up';
  import Pencil from '@lucide/svelte/icons/pencil';
  import { onMount } from 'svelte';
  import { inputPreviews } from '$lib/data/input-preview';
  import Button from '$lib/ui/Button.svelte';
  import CellValue from '$lib/ui/CellValue.svelte';
  import { onFirstUse } from '$lib/ui/first-use';
  import { loadQuietly } from '$lib/ui/load-part';
  import { readStored, writeStored } from '$lib/ui/storage';
  import type { Workspace } from './workspace.svelte';

  /** The start of each table's input, below the schema. The Data tab has all of it. */
  let { workspace }: { workspace: Workspace } = $props();

  const ROWS_SHOWN = 50;
  const FOLDED = 'input-rows-folded';

  let folded = $state(false);
  let chosen = $state<string | null>(null);
  let marks = $state.raw<typeof import('$lib/debugger/data-marks') | null>(null);
  let scroller = $state<HTMLElement>();

  // These two keep their identity while only the SQL is edited.
  const data = $derived(workspace.fiddle.data);
  const messages = $derived(workspace.fiddle.messages);
  const previews = $derived(inputPreviews({ data, messages }, ROWS_SHOWN));
  const shown = $derived(previews.find(({ name }) => name === chosen) ?? previews[0]);
  const events = $derived(shown && marks?.dataEventsOf(workspace, shown.name));

  onMount(() => (folded = readStored<boolean>(FOLDED) ?? false));
  $effect(() => {
    if (!workspace.run?.state.trace || marks) return undefined;
    return onFirstUse(() => {
      void loadQuietly(() => import('$lib/debugger/data-marks')).then((loaded) => (marks = loaded));
    });
  });
  $effect(() => {
    const first = events?.lit.size ? scroller?.querySelector<HTMLElement>('.lit') : null;
    if (first) scroller?.scrollTo({ top: first.offsetTop - first.offsetHeight });
  });

  function fold(): void {
    folded = !folded;
    writeStored(FOLDED, folded);
  }
</script>

{#if shown}
  <section class={{ folded }} aria-label="Input rows">
    <header>
      <div class="names">
        {#each previews as { name } (name)}
          <button
            type="button"
            class="mono"
            aria-pressed={name === shown.name}
            onclick={() => ([chosen, folded] = [name, false])}
          >
            {name}
          </button>
          {#if name === shown.name}<span class="muted">{shown.label}</span>{/if}
        {/each}
      </div>
      <Button
        size="sm"
        variant="ghost"
        icon={Pencil}
        label="Open these in the Data tab"
        onclick={() => workspace.turnTo('data')}
      />
      <Button
        size="sm"
        variant="ghost"
        icon={folded ? ChevronUp : ChevronDown}
        label={folded ? 'Show the input' : 'Hide the input'}
        onclick={fold}
      />
    </header>
    {#if !folded}
      <!-- svelte-ignore a11y_no_noninteractive_tabindex (what scrolls must take the focus) -->
      <div
        class="rows"
        role="group"
        aria-label="Input of {shown.name}"
        tabindex="0"
        bind:this={scroller}
      >
        <table>
          <thead>
            <tr>
              <th class="number">#</th>
              {#each shown.columns as { name }, column (column)}<th>{name}</th>{/each}
            </tr>
          </thead>
          <tbody>
            {#each shown.rows as row, index (index)}
              <tr class={{ lit: events?.lit.has(index) }}>
                <td class="number">
                  {#if events?.has(index)}
                    <button
                      type="button"
                      aria-label="Follow input {index + 1} of {shown.name}"
                      title="Where did it go?"
                      onclick={() => events.follow(index)}
                    >
                      {index + 1}
                    </button>
                  {:else}{index + 1}{/if}
                </td>
                {#each row as value, column (column)}<td><CellValue {value} /></td>{/each}
              </tr>
            {/each}
          </tbody>
        </table>
      </div>
    {/if}
  </section>
{/if}

<style>
  section {
    display: flex;
    flex: none;
    flex-direction: column;
    max-height: 50%;
    border-top: 1px solid var(--border);
    font-size: var(--text-xs);
  }

  header {
    display: flex;
    flex: none;
    align-items: center;
    padding: 0 var(--space-2);
    background: var(--bg-subtle);
  }

  .names {
    display: flex;
    flex: 1;
    align-items: center;
    overflow-x: auto;
  }

  .names button {
    flex: none;
    height: 1.625rem;
    padding: 0 0.375rem;
    border: 0;
    background: none;
    color: var(--text-muted);
  }

  .names [aria-pressed='true'] {
    color: var(--text);
    font-weight: 600;
  }

  .names span {
    margin-right: var(--space-2);
    white-space: nowrap;
  }

  .rows {
    position: relative;
    min-height: 0;
    overflow: auto;
  }

  table {
    min-width: 100%;
    border-spacing: 0;
    font-family: var(--font-mono);
  }

  tbody tr {
    position: relative;
  }

  th,
  td {
    width: 0;
    max-width: 40rem;
    height: 1.5rem;
    padding: 0 var(--space-4) 0 0;
    overflow: hidden;
    text-align: start;
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  tr > :last-child {
    width: auto;
  }

  th {
    position: sticky;
    top: 0;
    z-index: 1;
    height: 1.25rem;
    background: var(--bg-subtle);
    color: var(--text-muted);
    font-weight: 400;
  }

  .number {
    min-width: 2.875rem;
    padding: 0 0.875rem 0 var(--space-2);
    color: var(--text-muted);
    text-align: end;
  }

  .number button {
    min-width: 1.5rem;
    height: 1.5rem;
    padding: 0;
    border: 0;
    background: none;
    color: inherit;
    text-align: end;
  }

  /* The whole row is the button. */
  .number button::after {
    content: '';
    position: absolute;
    inset: 0;
  }

  tr:has(button):hover {
    background: var(--bg-hover);
  }

  tr.lit {
    background: var(--trail-soft);
  }
</style>
