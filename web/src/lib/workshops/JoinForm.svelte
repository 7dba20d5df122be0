<script lang="ts">
  import { MAX_LEARNER_NAME } from '@streamfiddle/teaching/workshops';
  import { api } from '$lib/api/client';
  import Doorway from './Doorway.svelte';

  interface Props {
    code: string;
    title: string;
    note: string;
    onjoin: (token: string) => Promise<void>;
  }

  let { code, title, note, onjoin }: Props = $props();

  let name = $state('');
  let partner = $state('');
  /** Kept, so that trying again after a lost connection does not join twice. */
  let token: string | undefined;

  async function enter(): Promise<void> {
    const body = { name, partner: partner.trim() || undefined };
    token ??= (await api.post<{ token: string }>(`/api/workshops/${code}/learners`, body)).token;
    await onjoin(token);
  }
</script>

<Doorway {title} {note} action="Join" {enter}>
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
