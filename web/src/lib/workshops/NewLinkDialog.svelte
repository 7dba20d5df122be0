<script lang="ts">
  import type { BoardLearner, TrainerView } from '@streamfiddle/teaching/workshops';
  import { api } from '$lib/api/client';
  import LinkField from '$lib/share/LinkField.svelte';
  import { publicOrigin } from '$lib/share/links';
  import { attempt } from '$lib/ui/attempt';
  import Button from '$lib/ui/Button.svelte';
  import Dialog from '$lib/ui/Dialog.svelte';
  import type { Workshop } from './workshop.svelte';

  interface Props {
    workshop: Workshop<TrainerView>;
    learners: BoardLearner[];
    onclose: () => void;
  }

  let { workshop, learners, onclose }: Props = $props();

  let links = $state<Record<string, string | undefined>>({});

  async function renew(id: string): Promise<void> {
    const path = workshop.path(`/learners/${id}/token`);
    const { token } = await api.post<{ token: string }>(path, undefined, workshop);
    links[id] = `${await publicOrigin()}/w/${workshop.code}#${token}`;
  }
</script>

<Dialog open title="A new personal link" {onclose}>
  <div class="words">
    <p>For someone who can no longer get into their pad. Their old link stops working.</p>
    {#each learners as { id, name } (id)}
      {const url = $derived(links[id])}
      {#if url}
        <LinkField label="{name}'s link" {url} />
      {:else}
        <Button onclick={() => attempt(renew(id))}>Make a link for {name}</Button>
      {/if}
    {/each}
  </div>
</Dialog>

<style>
  .words {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-3);
  }
</style>
