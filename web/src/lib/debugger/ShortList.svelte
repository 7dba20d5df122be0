<!-- The first of a list that may be thousands long, and more of it on request. -->
<script lang="ts" generics="Item">
  import type { Snippet } from 'svelte';
  import Button from '$lib/ui/Button.svelte';
  import { formatNumber } from '$lib/ui/format';

  interface Props {
    label: string;
    items: readonly Item[];
    first?: number;
    line: Snippet<[Item]>;
  }

  let { label, items, first = 8, line }: Props = $props();

  const MORE = 100;

  let asked = $state(0);
  const shown = $derived(items.slice(0, first + asked));
  const rest = $derived(items.length - shown.length);
</script>

<div>
  <ul aria-label={label}>
    {#each shown as item, index (index)}<li>{@render line(item)}</li>{/each}
  </ul>
  {#if rest > 0}
    <Button repeats size="sm" variant="ghost" onclick={() => (asked += MORE)}>
      Show {formatNumber(Math.min(rest, MORE))} more{rest > MORE ? ` of ${formatNumber(rest)}` : ''}
    </Button>
  {/if}
</div>

<style>
  ul {
    margin: 0;
    padding: 0;
    list-style: none;
  }
</style>
