<!-- All that sets a run apart from the same script on a cluster, in one line that opens. -->
<script lang="ts">
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import type { Switch } from '@streamfiddle/core/runs';
  import Button from '$lib/ui/Button.svelte';
  import Prose from '$lib/ui/Prose.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import type { Difference } from './differences';
  import NoticeFix from './NoticeFix.svelte';

  interface Props {
    workspace: Workspace;
    differences: Difference[];
    open: boolean;
  }

  let { workspace, differences, open = $bindable() }: Props = $props();

  const maySwitch = $derived(!workspace.readOnly && workspace.canRun);

  function flip({ set: { watermarks, keepOpen, mode, clock } }: Switch): Promise<void> {
    const scope = workspace.ranScope;
    if (watermarks) workspace.setWatermarks(watermarks);
    if (clock) workspace.setClock(clock);
    if (keepOpen !== undefined) workspace.setKeepOpen(keepOpen);
    if (mode) workspace.setMode(mode);
    return workspace.start(scope);
  }
</script>

<div class={['unlike', { open }]}>
  <button type="button" class="line" aria-expanded={open} onclick={() => (open = !open)}>
    <ChevronRight />
    <strong>Unlike production</strong>
    <span>{differences.map(({ title }) => title.toLowerCase()).join(', ')}</span>
  </button>
  {#if open}
    <!-- svelte-ignore a11y_no_noninteractive_tabindex (what scrolls must take the focus) -->
    <ul aria-label="Unlike production" tabindex="0">
      {#each differences as { kind, title, notes, switches } (kind)}
        <li>
          <strong>{title}</strong>
          <div class="notes">
            {#each notes as { message, fix }, index (index)}
              <div class="note">
                <p><Prose text={message} /></p>
                <NoticeFix {workspace} {fix} />
                {#each maySwitch && index === notes.length - 1 ? switches : [] as each (each.label)}
                  <Button size="sm" onclick={() => flip(each)}>{each.label}</Button>
                {/each}
              </div>
            {/each}
          </div>
        </li>
      {/each}
    </ul>
  {/if}
</div>

<style>
  .unlike {
    display: flex;
    flex: none;
    flex-direction: column;
    max-height: 50%;
    border-top: 1px solid var(--border);
    color: var(--text-muted);
    font-size: var(--text-xs);
  }

  .line {
    display: flex;
    flex: none;
    align-items: center;
    gap: var(--space-2);
    min-height: 1.625rem;
    padding: 0 var(--space-3) 0 0.875rem;
    border: 0;
    outline-offset: -2px;
    background: none;
    color: inherit;
    font: inherit;
    white-space: nowrap;
    cursor: pointer;
  }

  .line:hover,
  li > strong {
    color: var(--text);
  }

  .line span {
    overflow: hidden;
    text-overflow: ellipsis;
  }

  .open .line > :global(.lucide) {
    rotate: 90deg;
  }

  strong {
    font-weight: 500;
  }

  ul {
    display: grid;
    grid-template-columns: max-content minmax(0, 1fr);
    gap: var(--space-2) var(--space-4);
    margin: 0;
    padding: var(--space-1) var(--space-3) var(--space-2) 2.25rem;
    overflow: auto;
    outline-offset: -2px;
  }

  li {
    display: grid;
    grid-column: 1 / -1;
    grid-template-columns: subgrid;
    align-items: baseline;
  }

  .notes {
    display: grid;
    gap: var(--space-1);
  }

  .note {
    display: flex;
    flex-wrap: wrap;
    align-items: baseline;
    gap: var(--space-1) var(--space-3);
  }

  p {
    flex: 1 1 20rem;
    margin: 0;
    overflow-wrap: anywhere;
  }

  /* A phone scrolls as a whole. */
  @container workspace (width < 30rem) {
    .unlike {
      max-height: none;
    }

    .line {
      min-height: 2rem;
    }

    ul {
      grid-template-columns: minmax(0, 1fr);
    }
  }
</style>
