<script lang="ts">
  import type { Rule } from '@streamfiddle/core/rules';
  import { attempt } from '$lib/ui/attempt';
  import Button from '$lib/ui/Button.svelte';
  import Callout from '$lib/ui/Callout.svelte';
  import type { LiveRules } from './live-rules.svelte';

  /** Says above the alerts of these rules why some may be missing or repeated. */
  let { live, rules }: { live: LiveRules; rules: Rule[] } = $props();

  const doubts = $derived(
    rules.flatMap(({ name, doubts: own }) => own.map(({ message }) => ({ name, message }))),
  );
  const messages = $derived([...new Set(doubts.map(({ message }) => message))]);

  function namesOf(said: string): string {
    return doubts.flatMap(({ name, message }) => (message === said ? [name] : [])).join(', ');
  }
</script>

{#if messages.length > 0}
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (what scrolls must take the focus) -->
  <div role="group" aria-label="Doubts about the alerts" tabindex="0">
    <Callout flush tone="warning">
      {#each messages as message, at (at)}
        <p><strong>{namesOf(message)}:</strong> {message}</p>
      {/each}
      {#snippet actions()}
        {#if live.canEdit}
          <Button size="sm" onclick={() => attempt(live.restartStream())}>
            Restart the stream
          </Button>
        {/if}
      {/snippet}
    </Callout>
  </div>
{/if}

<style>
  div {
    flex: none;
    max-height: 50%;
    overflow: auto;
    overflow-wrap: anywhere;
    font-size: var(--text-xs);
  }
</style>
