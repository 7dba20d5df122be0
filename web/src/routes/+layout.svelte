<script lang="ts">
  import type { Snippet } from 'svelte';
  import Toasts from '$lib/ui/Toasts.svelte';
  import '../app.css';

  let { children }: { children: Snippet } = $props();
</script>

{@render children()}
<Toasts />
