<script lang="ts">
  import TrainerScreen from '$lib/workshops/TrainerScreen.svelte';
  import type { PageProps } from './$types';

  let { data }: PageProps = $props();
</script>

{#key data.workshop}<TrainerScreen workshop={data.workshop} course={data.course} />{/key}
