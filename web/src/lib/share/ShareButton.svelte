<script lang="ts">
  import Link from '@lucide/svelte/icons/link';
  import type { ComponentProps } from 'svelte';
  import Button from '$lib/ui/Button.svelte';
  import Lazy from '$lib/ui/Lazy.svelte';
  import type ShareDialog from './ShareDialog.svelte';

  let props: Omit<ComponentProps<typeof ShareDialog>, 'onclose'> = $props();

  let open = $state(false);
  const load = (): Promise<typeof import('./ShareDialog.svelte')> => import('./ShareDialog.svelte');
</script>

<Button icon={Link} collapses onclick={() => (open = true)}>Share</Button>
{#if open}<Lazy dialog {load} props={{ ...props, onclose: () => (open = false) }} />{/if}
