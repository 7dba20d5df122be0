<script lang="ts">
  import { goto } from '$app/navigation';
  import { api } from '$lib/api/client';
  import Doorway from '$lib/workshops/Doorway.svelte';
  import { readSeatLink, tokenIn } from '$lib/workshops/seat-link';
  import { markSeated } from '$lib/workshops/seats';

  let typed = $state('');

  async function enter(): Promise<void> {
    const { code, path } = readSeatLink(typed);
    if (code === '') throw new Error('A code has six letters and digits.');
    await api.get(`/api/workshops/${code}`);
    // Whoever types a code may not be the one who sat here last.
    markSeated(null);
    // A link's token is read from the address, which `goto` changes only after the load.
    if (tokenIn(path)) location.assign(path);
    else await goto(path);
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
