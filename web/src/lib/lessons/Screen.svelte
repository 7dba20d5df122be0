<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    title: string;
    bar?: Snippet;
    children: Snippet;
  }

  let { title, bar, children }: Props = $props();
</script>

<svelte:head><title>{title} · Streamfiddle</title></svelte:head>

<div>
  {@render bar?.()}
  <main>{@render children()}</main>
</div>

<style>
  div,
  main {
    display: flex;
    flex-direction: column;
    min-height: 0;
  }

  div {
    height: 100%;
  }

  main {
    flex: 1;
  }
</style>
