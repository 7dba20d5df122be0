<script lang="ts">
  import LogOut from '@lucide/svelte/icons/log-out';
  import User from '@lucide/svelte/icons/user';
  import Users from '@lucide/svelte/icons/users';
  import {
    MAX_LEARNER_NAME,
    nameProblem,
    type LearnerView,
  } from '@streamfiddle/teaching/workshops';
  import { publicOrigin } from '$lib/share/links';
  import Button from '$lib/ui/Button.svelte';
  import CopyButton from '$lib/ui/CopyButton.svelte';
  import Popover from '$lib/ui/Popover.svelte';
  import { toast } from '$lib/ui/toasts.svelte';
  import LeaveDialog from './LeaveDialog.svelte';
  import type { Workshop } from './workshop.svelte';

  let { workshop, onleave }: { workshop: Workshop<LearnerView>; onleave: () => void } = $props();

  const view = $derived(workshop.view);
  const LABEL_CHARACTERS = 24;
  const names = $derived(Array.from([view.name, ...view.partners].join(' & ')));
  const savedName = $derived(view.name);
  let name = $derived(savedName);
  let partner = $state('');
  let open = $state(false);
  let leaving = $state(false);

  async function submit(
    event: SubmitEvent,
    change: { name: string } | { partner: string },
  ): Promise<void> {
    event.preventDefault();
    const problem = 'name' in change && nameProblem(change.name);
    if (problem) return toast(problem, { tone: 'danger' });
    if (!(await workshop.changeMe(change))) return;
    partner = '';
    open = false;
  }
</script>

<Popover
  label={names.length > LABEL_CHARACTERS
    ? `${names.slice(0, LABEL_CHARACTERS).join('')}…`
    : names.join('')}
  collapses
  icon={view.partners.length > 0 ? Users : User}
  align="end"
  bind:open
>
  <div class="menu">
    <section>
      <h2>Work as a pair</h2>
      <p class="muted">
        Tell a partner your pair code, <strong class="code mono">{view.pad}</strong>, or type
        theirs. You then share one pad.
      </p>
      <form onsubmit={(event) => submit(event, { partner })}>
        <input
          class="mono"
          aria-label="Partner's pair code"
          placeholder="Their code"
          required
          autocomplete="off"
          autocapitalize="characters"
          bind:value={partner}
        />
        <Button type="submit">Pair up</Button>
      </form>
      {#if view.visiting}
        <Button onclick={() => workshop.changeMe({ partner: null })}>Go back to my own pad</Button>
      {:else if view.partners.length > 0}
        <Button onclick={() => workshop.changeMe({ partner: null })}>End the pairing</Button>
      {/if}
    </section>
    <section>
      <h2>Your name</h2>
      <form onsubmit={(event) => submit(event, { name })}>
        <input aria-label="Your name" required maxlength={MAX_LEARNER_NAME} bind:value={name} />
        <Button type="submit">Rename</Button>
      </form>
    </section>
    <section>
      <h2>Changing computers?</h2>
      <p class="muted">Your personal link opens your pad anywhere. Keep it to yourself.</p>
      {#await publicOrigin() then origin}
        <CopyButton text="{origin}/w/{workshop.code}#{workshop.token}" label="Copy my link" />
      {/await}
    </section>
    <section>
      <h2>Not {view.name}, or done here?</h2>
      <Button icon={LogOut} onclick={() => ([open, leaving] = [false, true])}>Leave</Button>
    </section>
  </div>
</Popover>
{#if leaving}<LeaveDialog {workshop} {onleave} onclose={() => (leaving = false)} />{/if}

<style>
  .menu {
    display: grid;
    gap: var(--space-4);
    width: min(18rem, 80vw);
    padding: var(--space-2);
  }

  section {
    display: grid;
    justify-items: start;
    gap: 0.375rem;
  }

  h2 {
    font-size: var(--text-sm);
  }

  form {
    display: flex;
    gap: 0.375rem;
    width: 100%;
  }

  input {
    flex: 1;
    width: 0;
  }

  .code {
    color: var(--text);
  }
</style>
