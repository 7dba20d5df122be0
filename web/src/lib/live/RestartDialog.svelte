<script lang="ts">
  import type { Stream } from '@streamfiddle/core/rules';
  import { untrack } from 'svelte';
  import Button from '$lib/ui/Button.svelte';
  import Dialog from '$lib/ui/Dialog.svelte';
  import { count } from '$lib/ui/format';
  import type { LiveRules, RestartQuestion } from './live-rules.svelte';

  interface Props {
    live: LiveRules;
    stream: Stream;
    question: RestartQuestion;
  }

  let { live, stream, question }: Props = $props();

  const asked = untrack(() => question);
</script>

<Dialog open title="Start the stream over?" onclose={() => asked.answer(false)}>
  <p>
    {asked.cause ?? ''} The stream and every rule will start over from event 1, for everyone in the room.
    This goes:
  </p>
  <ul>
    <li>
      {count(stream.emitted, 'event')}{stream.sentEvents > 0
        ? `, including ${count(stream.sentEvents, 'sent event')}`
        : ''}
    </li>
    {#each live.rules as rule (rule.id)}
      {const alerts = $derived(live.feed.count(rule).alerts)}
      {#if alerts > 0}<li>{count(alerts, 'alert')} of “{rule.name}”</li>{/if}
    {/each}
  </ul>
  <p class="muted">Undo puts it all back. A room’s last three streams are kept for 7 days.</p>
  {#snippet footer()}
    <Button onclick={() => asked.answer(false)}>Keep the stream</Button>
    <Button variant="primary" onclick={() => asked.answer(true)}>Start over</Button>
  {/snippet}
</Dialog>

<style>
  ul {
    margin: 0;
    padding-left: var(--space-4);
    overflow-wrap: anywhere;
  }
</style>
