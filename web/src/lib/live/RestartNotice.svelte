<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import type { StreamRestart } from '@streamfiddle/core/rules';
  import { untrack } from 'svelte';
  import { attempt } from '$lib/ui/attempt';
  import Button from '$lib/ui/Button.svelte';
  import Callout from '$lib/ui/Callout.svelte';
  import type { LiveRules } from './live-rules.svelte';
  import { restartNews } from './restart-news';

  /** Made anew for each restart. */
  let { live, restart }: { live: LiveRules; restart: StreamRestart } = $props();

  /** Whoever comes later than this finds the earlier stream in the stream's menu. */
  const NEWS_MS = 15 * 60 * 1000;

  let shown = $state(untrack(() => Date.now() - restart.at < NEWS_MS));
  const { replaced } = $derived(restart);
</script>

<div role="status" aria-label="Restart">
  {#if shown}
    <Callout flush tone={restart.reason === 'lost' ? 'warning' : 'info'}>
      {restartNews(restart)}
      {#snippet actions()}
        {#if live.canEdit && replaced !== null}
          <Button size="sm" onclick={() => attempt(live.restoreStream(replaced))}>Undo</Button>
        {/if}
        <Button
          size="sm"
          variant="ghost"
          icon={X}
          label="Dismiss"
          onclick={() => (shown = false)}
        />
      {/snippet}
    </Callout>
  {/if}
</div>

<style>
  div :global(.message) {
    flex-basis: 9rem;
  }
</style>
