<script lang="ts">
  import type { Fiddle } from '@streamfiddle/core/fiddles';
  import { fiddleSummary, fiddleTitle } from '@streamfiddle/sql';

  let { fiddle, link }: { fiddle: Fiddle; link: string } = $props();

  const title = $derived(fiddleTitle(fiddle));
  const description = $derived(`Flink SQL, ${fiddle.mode} mode: ${fiddleSummary(fiddle)}`);
</script>

<svelte:head>
  <title>{title} · Streamfiddle</title>
  <link rel="canonical" href={link} />
  <meta name="description" content={description} />
  <meta property="og:site_name" content="Streamfiddle" />
  <meta property="og:type" content="article" />
  <meta property="og:title" content={title} />
  <meta property="og:description" content={description} />
  <meta property="og:url" content={link} />
  <meta name="twitter:card" content="summary" />
</svelte:head>
