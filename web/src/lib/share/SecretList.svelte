<script lang="ts">
  import type { Fiddle } from '@streamfiddle/core/fiddles';
  import type { KeptSecret } from '@streamfiddle/core/rooms';
  import type { Secret } from '@streamfiddle/sql/secrets';
  import type { MessageSecret } from '@streamfiddle/table-data/publishing';
  import { positionAt } from '@streamfiddle/sql';
  import type { Snippet } from 'svelte';
  import Callout from '$lib/ui/Callout.svelte';
  import { count } from '$lib/ui/format';

  interface Props {
    secrets: Secret[];
    fiddle: Fiddle;
    /** Those in a room's history and rules. */
    kept?: KeptSecret[];
    inMessages?: MessageSecret[];
    masked?: boolean;
    actions?: Snippet;
  }

  let { secrets, fiddle, kept = [], inMessages = [], masked = false, actions }: Props = $props();

  const LISTED = 6;

  /** A field counts once, however many messages have it. */
  const fields = $derived([
    ...new Map(inMessages.map((each) => [`${each.table} ${each.field}`, each])).values(),
  ]);
  const total = $derived(secrets.length + kept.length + fields.length);
  const found = $derived([
    ...secrets.slice(0, LISTED).map(({ option, panel, from }) => ({
      option,
      place: `${panel} line ${positionAt(fiddle[panel], from).line}`,
    })),
    ...fields.map(({ table, field }) => ({ option: field, place: `in the messages of ${table}` })),
    ...kept.map(({ option, rule }) => ({
      option,
      place: rule === null ? 'in History' : `in the rule “${rule}”`,
    })),
  ]);
</script>

<Callout tone={masked ? 'success' : 'warning'} {actions}>
  <p>
    {#if masked}
      {count(total, 'secret is', 'secrets are')} masked in what you share.
    {:else}
      Anyone with the link could read {count(total, 'secret')}.
      {#if fields.length === 0}No run here needs one.{/if}
    {/if}
  </p>
  <ul>
    {#each found.slice(0, LISTED) as { option, place }, index (index)}
      <li><span class="mono">{option}</span>, {place}</li>
    {/each}
    {#if total > LISTED}<li>and {total - LISTED} more</li>{/if}
  </ul>
</Callout>

<style>
  ul {
    margin: var(--space-1) 0 0;
    padding-left: var(--space-4);
    font-size: var(--text-xs);
  }
</style>
