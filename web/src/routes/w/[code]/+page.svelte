<script lang="ts">
  import type { LearnerView } from '@streamfiddle/teaching/workshops';
  import { replaceState } from '$app/navigation';
  import JoinForm from '$lib/workshops/JoinForm.svelte';
  import LearnerScreen from '$lib/workshops/LearnerScreen.svelte';
  import { keepToken } from '$lib/workshops/seats';
  import { Workshop } from '$lib/workshops/workshop.svelte';
  import type { PageProps } from './$types';

  let { data }: PageProps = $props();

  let workshop = $derived(data.workshop);

  async function enter(token: string): Promise<void> {
    // Where the browser keeps nothing, the address has to bring the pad back after a reload.
    if (!keepToken('learner', data.code, token)) replaceState(`#${token}`, {});
    workshop = await Workshop.open<LearnerView>('learner', data.code, token);
  }
</script>

{#if workshop && !workshop.removed}
  {#key workshop}<LearnerScreen {workshop} />{/key}
{:else}
  <JoinForm
    code={data.code}
    title={data.title}
    note={workshop
      ? 'The trainer has taken you off the board. You can join again.'
      : `Workshop ${data.code}. You get a pad of your own, which the trainer can see.`}
    onjoin={enter}
  />
{/if}
