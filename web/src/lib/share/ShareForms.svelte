<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import type { Fiddle } from '@streamfiddle/core/fiddles';
  import { fiddleSqlFile } from '@streamfiddle/sql';
  import { fiddleMarkdown } from '@streamfiddle/table-data/export';
  import Button from '$lib/ui/Button.svelte';
  import CopyButton from '$lib/ui/CopyButton.svelte';
  import { download } from '$lib/ui/download';
  import { fiddlePath } from './links';
  import type { Shared } from './saving';

  /** `fiddle` is the one that the link holds. */
  let { fiddle, shared, origin }: { fiddle: Fiddle; shared: Shared; origin: string } = $props();

  const url = $derived(origin + fiddlePath(shared));

  function embedCode(): string {
    const source = origin + fiddlePath(shared, 'embed');
    return `<iframe src="${source}" title="Flink SQL on Streamfiddle" width="100%" height="640" loading="lazy" style="border: 0"></iframe>`;
  }
</script>

<div>
  <CopyButton
    size="sm"
    label="Copy as Markdown"
    text={() => fiddleMarkdown(fiddle, shared.recorded, url)}
  />
  <CopyButton size="sm" label="Copy embed code" text={embedCode} />
  <Button
    size="sm"
    icon={Download}
    onclick={() => download(`${shared.shortCode}.sql`, fiddleSqlFile(fiddle, url))}
  >
    Download .sql
  </Button>
</div>

<style>
  div {
    display: flex;
    flex-wrap: wrap;
    gap: var(--space-2);
  }
</style>
