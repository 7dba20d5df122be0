<script lang="ts">
  import { normalizeCode } from '@streamfiddle/teaching/workshops';
  import { goto } from '$app/navigation';
  import { api } from '$lib/api/client';
  import Doorway from '$lib/workshops/Doorway.svelte';

  let typed = $state('');

  async function enter(): Promise<void> {
    // A pasted link does as well as its code.
    const code = normalizeCode(/\/w\/(\w+)/.exec(typed)?.[1] ?? typed);
    if (code === '') throw new Error('A code has six letters and digits.');
    await api.get(`/api/workshops/${code}`);
    await goto(`/w/${code}`);
  }
</script>

<Doorway title="Join a workshop" note="Your trainer has the code." action="Continue" {enter}>
  <label class="field">
    Workshop code
    <input
      class="mono"
      required
      autocomplete="off"
      autocapitalize="characters"
      spellcheck="false"
      bind:value={typed}
    />
  </label>
</Doorway>
