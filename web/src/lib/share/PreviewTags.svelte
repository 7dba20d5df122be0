<script lang="ts">
  import type { Preview } from './preview';

  let { fiddle, link }: { fiddle: { preview: Preview }; link: string } = $props();

  const { title, description } = $derived(fiddle.preview);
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
