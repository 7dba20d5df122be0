<script lang="ts">
  import type { Fiddle } from '@streamfiddle/core/fiddles';
  import { maskSecrets } from '@streamfiddle/sql/secrets';
  import { publishFiddle } from '@streamfiddle/table-data/publishing';
  import { onMount } from 'svelte';
  import Button from '$lib/ui/Button.svelte';
  import Dialog from '$lib/ui/Dialog.svelte';
  import EmptyState from '$lib/ui/EmptyState.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import { hostRoom } from './new-room';
  import SecretList from './SecretList.svelte';

  let { workspace, onclose }: { workspace: Workspace; onclose: () => void } = $props();

  const fiddle = $derived(workspace.fiddle);
  const published = $derived(publishFiddle(fiddle));
  const { masked: secrets, maskedInMessages } = $derived(published);
  let making = $state(false);

  async function make(content: Fiddle): Promise<void> {
    making = true;
    // A stored run that its fiddle has left behind is nobody's wish to run.
    const { run, stale, view } = workspace;
    const resultTab = run && !(run.stored && stale) ? view.resultTab : undefined;
    if (!(await hostRoom(content, { invited: true, resultTab }))) onclose();
  }

  /** Unlike a link, a room keeps what no table reads yet. */
  function masked(): Fiddle {
    const messages = { ...fiddle.messages, ...published.fiddle.messages };
    return { ...maskSecrets(fiddle, secrets), messages };
  }

  onMount(() => {
    if (secrets.length + maskedInMessages.length === 0) void make(fiddle);
  });
</script>

{#snippet maskOrKeep()}
  <Button variant="primary" onclick={() => make(masked())}>Mask and invite</Button>
  <Button onclick={() => make(fiddle)}>Invite as it is</Button>
{/snippet}

<Dialog open title="Invite" {onclose} footer={making ? undefined : maskOrKeep}>
  {#if making}
    <EmptyState busy title="Making a room" />
  {:else}
    <SecretList {secrets} {fiddle} inMessages={maskedInMessages} />
  {/if}
</Dialog>
