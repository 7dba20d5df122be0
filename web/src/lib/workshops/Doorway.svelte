<script lang="ts">
  import type { Snippet } from 'svelte';
  import { messageOf } from '$lib/api/client';
  import Screen from '$lib/lessons/Screen.svelte';
  import TopBar from '$lib/lessons/TopBar.svelte';
  import Button from '$lib/ui/Button.svelte';
  import Callout from '$lib/ui/Callout.svelte';

  interface Props {
    title: string;
    note: string;
    action: string;
    /** What it throws is shown below the fields. */
    enter: () => Promise<void> | void;
    children: Snippet;
    /** Another way on, below the main one. */
    otherwise?: Snippet;
  }

  let { title, note, action, enter, children, otherwise }: Props = $props();

  let busy = $state(false);
  let failure = $state<string | null>(null);

  async function submit(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    busy = true;
    failure = null;
    try {
      await enter();
    } catch (error) {
      failure = messageOf(error);
    }
    busy = false;
  }

  function focusFirstField(form: HTMLElement): void {
    form.querySelector<HTMLElement>('input, [type=submit]')?.focus();
  }
</script>

<Screen {title}>
  {#snippet bar()}<TopBar />{/snippet}
  <form onsubmit={submit} {@attach focusFirstField}>
    <hgroup>
      <h1>{title}</h1>
      <p class="muted">{note}</p>
    </hgroup>
    {@render children()}
    {#if failure}<Callout tone="danger">{failure}</Callout>{/if}
    <Button type="submit" variant="primary" disabled={busy}>{action}</Button>
    {@render otherwise?.()}
  </form>
</Screen>

<style>
  form {
    --control-height: 2.5rem;
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-4);
    width: min(24rem, 100%);
    margin: 12vh auto 0;
    padding: var(--space-4);
  }

  /* Phones zoom in on a field whose text is any smaller. */
  form :global(input) {
    padding-inline: var(--space-3);
    font-size: 1rem;
  }

  h1 {
    margin-bottom: var(--space-1);
    font-size: var(--text-xl);
    letter-spacing: -0.02em;
    overflow-wrap: anywhere;
  }
</style>
