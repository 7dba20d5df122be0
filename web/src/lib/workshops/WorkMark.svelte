<script lang="ts" module>
  import Check from '@lucide/svelte/icons/check';
  import CircleAlert from '@lucide/svelte/icons/circle-alert';
  import Pencil from '@lucide/svelte/icons/pencil';
  import type { Work } from '@streamfiddle/teaching/workshops';

  const ICONS = { passed: Check, stuck: CircleAlert, working: Pencil };
</script>

<script lang="ts">
  import type { Snippet } from 'svelte';

  let { status, children }: { status: Work['status']; children?: Snippet } = $props();

  const Icon = $derived(ICONS[status]);
</script>

<span class={status}><Icon />{@render children?.()}</span>

<style>
  span {
    display: inline-flex;
    align-items: center;
    gap: var(--space-1);
    color: var(--text-muted);
    font-variant-numeric: tabular-nums;
    white-space: nowrap;
  }

  .passed {
    color: var(--success);
  }

  .stuck {
    color: var(--danger);
  }
</style>
