<script lang="ts">
  import CopyButton from '$lib/ui/CopyButton.svelte';

  let { label, url }: { label: string; url: string } = $props();
</script>

<div>
  <input
    class="mono"
    readonly
    aria-label={label}
    value={url}
    onfocus={({ currentTarget }) => currentTarget.select()}
  />
  <CopyButton text={url} label="Copy link" variant="primary" />
</div>

<style>
  div {
    display: flex;
    gap: var(--space-2);
  }

  input {
    flex: 1;
    font-size: var(--text-xs);
    text-overflow: ellipsis;
  }
</style>
