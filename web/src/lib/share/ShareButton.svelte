<script lang="ts">
  import Link from '@lucide/svelte/icons/link';
  import Button from '$lib/ui/Button.svelte';
  import Lazy from '$lib/ui/Lazy.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';

  let { workspace }: { workspace: Workspace } = $props();

  let open = $state(false);
  const load = (): Promise<typeof import('./ShareDialog.svelte')> => import('./ShareDialog.svelte');
</script>

<Button icon={Link} collapses onclick={() => (open = true)}>Share</Button>
{#if open}<Lazy quiet {load} props={{ workspace, onclose: () => (open = false) }} />{/if}
