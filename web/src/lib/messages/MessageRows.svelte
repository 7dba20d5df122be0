<!-- What one message became, and why anything is missing. -->
<script lang="ts">
  import Wrench from '@lucide/svelte/icons/wrench';
  import type { MessageReading } from '@streamfiddle/core/messages';
  import type { Column } from '@streamfiddle/core/tables';
  import Button from '$lib/ui/Button.svelte';
  import KindBadge from '$lib/ui/KindBadge.svelte';
  import NamedValues from '$lib/ui/NamedValues.svelte';
  import Prose from '$lib/ui/Prose.svelte';

  interface Props {
    reading: MessageReading;
    columns: readonly Column[];
    /** Absent where this person cannot apply the reading's fix. */
    onfix: (() => void) | undefined;
  }

  let { reading, columns, onfix }: Props = $props();

  const SHOWN_ROWS = 20;
  const OUTCOMES = { read: '', skipped: 'Skipped.', failed: 'Fails the run.' };

  const { outcome, rows, nulls, why, fix } = $derived(reading);
  /** A null that the message itself holds needs no explaining, and both rows of an update have one. */
  const reasons = $derived([
    ...new Map(
      nulls.filter(({ reason }) => reason !== 'null').map((each) => [each.message, each.reason]),
    ),
  ]);
</script>

<div class="became">
  {#each rows.slice(0, SHOWN_ROWS) as { kind, values }, index (index)}
    <div class="row">
      <KindBadge {kind} />
      <NamedValues {columns} {values} whole />
    </div>
  {/each}
  {#if rows.length > SHOWN_ROWS}<p class="muted">And {rows.length - SHOWN_ROWS} more.</p>{/if}
  {#if outcome !== 'read' || why}
    <p class={outcome}><strong>{OUTCOMES[outcome]}</strong> <Prose text={why ?? ''} /></p>
  {/if}
  {#each reasons as [message, reason] (message)}
    <p class={reason === 'missing' ? 'muted' : 'skipped'}><Prose text={message} /></p>
  {/each}
  {#if fix && onfix}
    <div><Button size="sm" icon={Wrench} onclick={onfix}>{fix.label}</Button></div>
  {/if}
</div>

<style>
  .became {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-content: start;
    gap: var(--space-1);
    min-width: 0;
    font-size: var(--text-xs);
    overflow-wrap: anywhere;
  }

  .became :global(.button) {
    height: auto;
    min-height: 1.625rem;
    max-width: 100%;
    text-align: left;
    white-space: normal;
  }

  .row {
    display: flex;
    align-items: baseline;
    gap: var(--space-2);
  }

  .row > :global(:first-child) {
    flex: none;
  }

  .skipped {
    color: var(--warning);
  }

  .failed {
    color: var(--danger);
  }
</style>
