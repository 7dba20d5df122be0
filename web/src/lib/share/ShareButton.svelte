<script lang="ts">
  import Link from '@lucide/svelte/icons/link';
  import Button from '$lib/ui/Button.svelte';
  import Lazy from '$lib/ui/Lazy.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';

  let { workspace }: { workspace: Workspace } = $props();

  let open = $state(false);
  const load = (): Promise<typeof import('./ShareDialog.svelte')> => import('./ShareDialog.svelte');
</script>

<Button icon={Link} onclick={() => (open = true)}><span class="word">Share</span></Button>
{#if open}<Lazy quiet {load} props={{ workspace, onclose: () => (open = false) }} />{/if}

<style>
  @container workspace (width < 30rem) {
    .word {
      position: absolute;
      width: 1px;
      overflow: hidden;
      clip-path: inset(50%);
    }
  }
</style>
