<!-- Beside any result view: what a row is made of, where an event went, or what was left out. -->
<script lang="ts">
  import ArrowLeft from '@lucide/svelte/icons/arrow-left';
  import X from '@lucide/svelte/icons/x';
  import type { Trail } from '@streamfiddle/core/rooms';
  import { untrack } from 'svelte';
  import { describeCause } from '$lib/results/causes';
  import Button from '$lib/ui/Button.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import EventTrail from './EventTrail.svelte';
  import { inspectionOf } from './inspection.svelte';
  import LeftOut from './LeftOut.svelte';
  import { nameOperator } from './operator-names';
  import RowTrail from './RowTrail.svelte';

  let { workspace }: { workspace: Workspace } = $props();

  const REMEMBERED_TRAILS = 50;

  let panel: HTMLElement;
  let visited = $state.raw<Trail[]>([]);
  const opener = document.activeElement;

  const inspection = $derived(inspectionOf(workspace));
  const { finding, run, trace } = $derived(inspection);
  const shown = $derived(JSON.stringify(inspection.trail));
  const title = $derived.by(() => {
    if (finding?.kind === 'event')
      return describeCause(inspection.traceOf(finding.job)?.steps ?? [], finding.step).event;
    if (finding?.kind !== 'row') return finding ? 'Left out of the result' : 'Not recorded';
    if (finding.operator === null) return 'A row of the result';
    const name = nameOperator(run?.jobs[trace?.job ?? -1], finding.operator).title;
    return `${finding.held ? 'Held by' : 'A row of'} ${name}`;
  });

  $effect(() => {
    const trail = JSON.parse(shown) as Trail | null;
    untrack(() => {
      if (trail && shown !== JSON.stringify(visited.at(-1)))
        visited = [...visited.slice(-REMEMBERED_TRAILS), trail];
      // The button that led here may be gone, and the focus with it.
      if (document.activeElement === document.body) panel.focus({ preventScroll: true });
    });
  });

  // On a phone it opens below the view, which may be out of sight.
  $effect(() => {
    if (panel.offsetWidth === panel.parentElement?.offsetWidth)
      panel.scrollIntoView({ block: 'nearest' });
  });

  function back(): void {
    visited = visited.slice(0, -1);
    inspection.follow(visited.at(-1) ?? null);
  }

  function close(): void {
    if (panel.contains(document.activeElement) && opener instanceof HTMLElement) opener.focus();
    inspection.follow(null);
  }

  /** From anywhere in the results, unless something lies over them. */
  function closeOnEscape({ key, target, defaultPrevented }: KeyboardEvent): void {
    if (key !== 'Escape' || defaultPrevented) return;
    const within = target === document.body || panel.closest('.results')?.contains(target as Node);
    if (within && !document.querySelector('dialog[open], [popover=auto]:popover-open')) close();
  }
</script>

<svelte:window onkeydown={closeOnEscape} />

<section aria-label="Trail" tabindex="-1" bind:this={panel}>
  <div class="head">
    {#if visited.length > 1}
      <Button repeats size="sm" variant="ghost" icon={ArrowLeft} label="Back" onclick={back} />
    {/if}
    <p aria-live="polite">{title}</p>
    <Button size="sm" variant="ghost" icon={X} label="Close the trail" onclick={close} />
  </div>
  {#key shown}
    <!-- svelte-ignore a11y_no_noninteractive_tabindex (what scrolls must take the focus) -->
    <div class="body" role="group" aria-label={title} tabindex="0">
      {#if finding?.kind === 'row'}
        <RowTrail {workspace} row={finding} />
      {:else if finding?.kind === 'event'}
        <EventTrail {workspace} event={finding} />
      {:else if finding}
        <LeftOut {workspace} />
      {:else}
        <p class="muted">The recording does not have this row or event.</p>
      {/if}
    </div>
  {/key}
</section>

<style>
  section {
    display: flex;
    flex: none;
    flex-direction: column;
    width: clamp(17rem, 29%, 26rem);
    min-height: 0;
    border-left: 1px solid var(--border);
    outline: none;
    font-size: var(--text-xs);
    contain: size;
  }

  .head {
    display: flex;
    flex: none;
    align-items: center;
    padding: 0.125rem var(--space-2) 0.125rem var(--space-1);
    background: var(--trail-soft);
  }

  .head p {
    flex: 1;
    overflow: hidden;
    font-size: var(--text-sm);
    font-weight: 600;
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  .head p:first-child {
    padding-left: var(--space-2);
  }

  .body {
    display: grid;
    flex: 1;
    grid-template-columns: minmax(0, 1fr);
    grid-auto-rows: max-content;
    gap: var(--space-2);
    min-height: 0;
    padding: var(--space-2) var(--space-3) var(--space-3);
    overflow: auto;
    outline-offset: -2px;
    overflow-wrap: anywhere;
  }

  @container workspace (width < 44rem) {
    section {
      flex: 1.2 1 0;
      width: auto;
      border-top: 1px solid var(--border);
      border-left: 0;
    }
  }

  @container workspace (width < 30rem) {
    section {
      flex: none;
      max-height: 22rem;
      contain: none;
    }
  }
</style>
