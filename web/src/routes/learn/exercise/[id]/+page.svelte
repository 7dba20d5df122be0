<script lang="ts">
  import { Progress } from '$lib/lessons/progress.svelte';
  import Screen from '$lib/lessons/Screen.svelte';
  import SoloPage from '$lib/lessons/SoloPage.svelte';
  import TopBar from '$lib/lessons/TopBar.svelte';
  import Button from '$lib/ui/Button.svelte';
  import type { PageProps } from './$types';

  let { data }: PageProps = $props();
</script>

<Screen title={data.page.title}>
  {#snippet bar()}
    <TopBar>
      <h1>An exercise in Flink SQL</h1>
      {#snippet end()}<Button variant="ghost" href="/learn">Take the course</Button>{/snippet}
    </TopBar>
  {/snippet}

  {#key data.path}
    <SoloPage page={data.page} path={data.path} progress={new Progress(data.page.id)} />
  {/key}
</Screen>
