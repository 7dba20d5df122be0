<script lang="ts">
  import type { LearnerView } from '@streamfiddle/teaching/workshops';
  import { tick } from 'svelte';
  import { replaceState } from '$app/navigation';
  import Button from '$lib/ui/Button.svelte';
  import Callout from '$lib/ui/Callout.svelte';
  import Doorway from '$lib/workshops/Doorway.svelte';
  import JoinForm from '$lib/workshops/JoinForm.svelte';
  import LearnerScreen from '$lib/workshops/LearnerScreen.svelte';
  import { tokenIn } from '$lib/workshops/seat-link';
  import { forgetToken, isSeated, keepToken, markSeated } from '$lib/workshops/seats';
  import { Workshop } from '$lib/workshops/workshop.svelte';
  import type { PageProps } from './$types';

  let { data }: PageProps = $props();

  let workshop = $derived(data.workshop);
  let seated = $derived(
    data.workshop !== null && !data.linkEnded && isSeated(data.workshop.view.id),
  );
  /** The seat that this browser holds is someone else's. It is given up only once they have joined. */
  let stranger = $state(false);
  let left = $state(false);

  const removed = $derived(workshop ? workshop.removed : data.seatEnded && !left);

  function sit(): void {
    markSeated(workshop?.view.id ?? null);
    if (tokenIn(location.hash) !== workshop?.token) replaceState(location.pathname, {});
    [seated, stranger] = [true, false];
  }

  async function enter(token: string): Promise<void> {
    // Where the browser keeps nothing, the address has to bring the pad back after a reload.
    if (!keepToken('learner', data.code, token)) replaceState(`#${token}`, {});
    workshop = await Workshop.open<LearnerView>('learner', data.code, token);
    sit();
  }

  async function leave(): Promise<void> {
    const leaving = workshop;
    forgetToken('learner', data.code);
    replaceState(location.pathname, {});
    [workshop, left] = [null, true];
    await tick();
    leaving?.forgetCopies();
  }
</script>

{#snippet notice()}
  {#if removed}
    <Callout tone="warning">
      The trainer has taken you off the board, or has made you a new link. Open that link, join
      again with a new pad, or <a href="/learn">take the course alone</a>.
    </Callout>
  {:else if left}
    <Callout>You have left. Your personal link still opens your pad.</Callout>
  {:else if data.linkEnded}
    <Callout tone="warning">
      That personal link no longer opens a pad. The trainer can make you a new one, unless you were
      taken off the board.
    </Callout>
  {/if}
{/snippet}

{#if !workshop || removed || stranger}
  <JoinForm code={data.code} title={data.title} {notice} onjoin={enter} />
{:else if seated}
  {#key workshop}<LearnerScreen {workshop} onleave={leave} />{/key}
{:else}
  <Doorway
    title={data.title}
    note="This browser is in workshop {data.code} as {workshop.view.name}."
    action="Continue as {workshop.view.name}"
    enter={sit}
  >
    {@render notice()}
    {#snippet otherwise()}
      <Button onclick={() => (stranger = true)}>Not you? Join as someone else</Button>
    {/snippet}
  </Doorway>
{/if}
