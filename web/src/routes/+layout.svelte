<script lang="ts">
  import { onMount, type Snippet } from 'svelte';
  import { unsentRooms } from '$lib/share/room-tokens';
  import { loadQuietly } from '$lib/ui/load-part';
  import Toasts from '$lib/ui/Toasts.svelte';
  import '../app.css';

  let { children }: { children: Snippet } = $props();

  onMount(() => {
    if (unsentRooms().length === 0) return;
    void loadQuietly(() => import('$lib/room/outbox.svelte')).then(({ outbox }) => outbox.resume());
  });
</script>

{@render children()}
<Toasts />
