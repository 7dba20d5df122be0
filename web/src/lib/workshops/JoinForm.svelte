<script lang="ts">
  import { MAX_LEARNER_NAME, nameProblem } from '@streamfiddle/teaching/workshops';
  import type { Snippet } from 'svelte';
  import { api } from '$lib/api/client';
  import Doorway from './Doorway.svelte';

  interface Props {
    code: string;
    title: string;
    notice: Snippet;
    onjoin: (token: string) => Promise<void>;
  }

  let { code, title, notice, onjoin }: Props = $props();

  let name = $state('');
  let partner = $state('');
  /** Kept, so that trying again after a lost connection does not join twice. */
  let token: string | undefined;

  async function enter(): Promise<void> {
    const problem = nameProblem(name);
    if (problem) throw new Error(problem);
    const path = `/api/workshops/${code}/learners`;
    const body = { name, partner: partner.trim() || undefined };
    token ??= (await api.post<{ token: string }>(path, body, { once: true })).token;
    await onjoin(token);
  }
</script>

<Doorway
  {title}
  note="Workshop {code}. You get a pad of your own, which the trainer can see."
  action="Join"
  {enter}
>
  {@render notice()}
  <label class="field">
    Your name
    <input required maxlength={MAX_LEARNER_NAME} autocomplete="name" bind:value={name} />
  </label>
  <details>
    <summary class="muted">Sharing a pad with a partner?</summary>
    <label class="field">
      Their pair code, from the menu under their name
      <input class="mono" autocomplete="off" autocapitalize="characters" bind:value={partner} />
    </label>
  </details>
</Doorway>

<style>
  details .field {
    margin-top: var(--space-2);
  }
</style>
