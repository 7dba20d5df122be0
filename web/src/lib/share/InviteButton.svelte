<script lang="ts">
  import UserPlus from '@lucide/svelte/icons/user-plus';
  import Button from '$lib/ui/Button.svelte';
  import Lazy from '$lib/ui/Lazy.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';

  let { workspace }: { workspace: Workspace } = $props();

  let open = $state(false);
  const load = (): Promise<typeof import('./NewRoom.svelte')> => import('./NewRoom.svelte');
</script>

<Button
  icon={UserPlus}
  collapses
  title="Edit this together, in a room"
  onclick={() => (open = true)}
>
  Invite
</Button>
{#if open}
  <Lazy dialog {load} props={{ workspace, onclose: () => (open = false) }} />
{/if}
