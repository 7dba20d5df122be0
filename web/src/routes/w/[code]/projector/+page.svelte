<script lang="ts">
  import ProjectorScreen from '$lib/workshops/ProjectorScreen.svelte';
  import type { PageProps } from './$types';

  let { data }: PageProps = $props();
</script>

{#key data.workshop}<ProjectorScreen workshop={data.workshop} />{/key}
