<script lang="ts">
  /** Plain text, in which what stands between backticks is set as code. */
  let { text }: { text: string } = $props();

  const parts = $derived(text.split(/`([^`\n]+)`/));
</script>

{#each parts as part, index (index)}{#if index % 2 === 1}<code>
      {part}
    </code>{:else}{part}{/if}{/each}

<style>
  code {
    background: color-mix(in srgb, currentColor 8%, transparent);
  }
</style>
