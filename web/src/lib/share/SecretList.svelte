<script lang="ts">
  import type { Fiddle } from '@streamfiddle/core/fiddles';
  import type { Secret } from '@streamfiddle/core/share';
  import { positionAt } from '@streamfiddle/core/sql';
  import type { Snippet } from 'svelte';
  import Callout from '$lib/ui/Callout.svelte';
  import { count } from '$lib/ui/format';

  interface Props {
    secrets: Secret[];
    fiddle: Fiddle;
    masked?: boolean;
    actions?: Snippet;
  }

  let { secrets, fiddle, masked = false, actions }: Props = $props();

  const LISTED = 6;
</script>

<Callout tone={masked ? 'success' : 'warning'} {actions}>
  <p>
    {#if masked}
      {count(secrets.length, 'secret is', 'secrets are')} masked in what you share.
    {:else}
      Anyone with the link could read {count(secrets.length, 'secret')}. No run here needs one.
    {/if}
  </p>
  <ul>
    {#each secrets.slice(0, LISTED) as { option, panel, from } (`${panel}${from}`)}
      <li>
        <span class="mono">{option}</span>, {panel} line {positionAt(fiddle[panel], from).line}
      </li>
    {/each}
    {#if secrets.length > LISTED}<li>and {secrets.length - LISTED} more</li>{/if}
  </ul>
</Callout>

<style>
  ul {
    margin: var(--space-1) 0 0;
    padding-left: var(--space-4);
    font-size: var(--text-xs);
  }
</style>
