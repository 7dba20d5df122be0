<script lang="ts">
  import PreviewTags from '$lib/share/PreviewTags.svelte';
  import SavedPage from '$lib/share/SavedPage.svelte';
  import type { PageProps } from './$types';

  let { data }: PageProps = $props();
</script>

<PreviewTags fiddle={data.saved} link={data.link} />

<main>
  <h1 class="sr-only">A shared fiddle</h1>
  {#key data.link}<SavedPage saved={data.saved} address={data.address} />{/key}
</main>

<style>
  main {
    height: 100%;
  }
</style>
