<script lang="ts">
  import type { Stream } from '@streamfiddle/core/rules';
  import { messageOf } from '$lib/api/client';
  import Button from '$lib/ui/Button.svelte';
  import Callout from '$lib/ui/Callout.svelte';
  import { shortType } from '$lib/ui/column-type';
  import Fields from '$lib/ui/Fields.svelte';
  import type { LiveRules } from './live-rules.svelte';

  let { live, stream, onsent }: { live: LiveRules; stream: Stream; onsent: () => void } = $props();

  const typed = $state<Record<number, string>>({});
  let problem = $state<string | null>(null);
  let sending = $state(false);

  async function onsubmit(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    const cells = stream.columns.map(({ name }, at) => [name, typed[at] ?? ''] as const);
    sending = true;
    try {
      await live.sendEvent({ values: Object.fromEntries(cells.filter(([, cell]) => cell !== '')) });
      onsent();
    } catch (error) {
      problem = messageOf(error);
    } finally {
      sending = false;
    }
  }
</script>

<form {onsubmit}>
  <p class="muted">A generated stream fills in what you leave empty.</p>
  <Fields>
    {#each stream.columns as column, at (column.name)}
      {const { name } = $derived(column)}
      <label class="mono">
        <span>{name}</span>
        <input placeholder={shortType(column)} spellcheck="false" bind:value={typed[at]} />
      </label>
    {/each}
  </Fields>
  {#if problem}<Callout tone="danger">{problem}</Callout>{/if}
  <Button type="submit" variant="primary" disabled={sending}>Send to {stream.table}</Button>
</form>

<style>
  form {
    display: grid;
    gap: var(--space-3);
    width: min(22rem, 80vw);
    font-size: var(--text-xs);
  }
</style>
