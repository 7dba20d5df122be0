<script lang="ts">
  import Download from '@lucide/svelte/icons/download';
  import { fiddleMarkdown } from '@streamfiddle/table-data/export';
  import { fiddleSqlFile } from '@streamfiddle/sql';
  import { findSecrets, maskSecrets } from '@streamfiddle/sql/secrets';
  import { onMount, untrack } from 'svelte';
  import { messageOf } from '$lib/api/client';
  import Button from '$lib/ui/Button.svelte';
  import Callout from '$lib/ui/Callout.svelte';
  import CopyButton from '$lib/ui/CopyButton.svelte';
  import Dialog from '$lib/ui/Dialog.svelte';
  import { download } from '$lib/ui/download';
  import EmptyState from '$lib/ui/EmptyState.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import LinkField from './LinkField.svelte';
  import { fiddlePath, publicOrigin } from './links';
  import LocalLinkNote from './LocalLinkNote.svelte';
  import { runAndShare, shareFiddle, type Shared } from './saving';
  import SecretList from './SecretList.svelte';

  let { workspace, onclose }: { workspace: Workspace; onclose: () => void } = $props();

  // What is shared is the moment of opening, whatever others in a room do meanwhile.
  const {
    fiddle,
    run: shown,
    stale,
  } = untrack(() => ({
    fiddle: workspace.fiddle,
    run: workspace.run,
    stale: workspace.stale,
  }));
  const run = shown && !stale && shown.state.status !== 'queued' ? shown : null;
  const secrets = findSecrets(fiddle);

  let masked = $state(secrets.length > 0);
  let origin = $state('');
  let shared = $state.raw<Shared | null>(null);
  let failure = $state('');

  async function save(rerun: boolean): Promise<void> {
    shared = null;
    failure = '';
    const content = masked ? maskSecrets(fiddle) : fiddle;
    // The run on screen is not the masked fiddle's, and its log may hold a secret.
    const saving = rerun || (masked && run) ? runAndShare(content) : shareFiddle(content, run);
    try {
      [origin, shared] = await Promise.all([publicOrigin(), saving]);
    } catch (error) {
      failure = messageOf(error);
    }
  }

  function unmask(): void {
    masked = false;
    void save(false);
  }

  function embedCode(address: Shared): string {
    const source = origin + fiddlePath(address, 'embed');
    return `<iframe src="${source}" title="Flink SQL on Streamfiddle" width="100%" height="640" loading="lazy" style="border: 0"></iframe>`;
  }

  onMount(() => void save(false));
</script>

{#snippet unmaskButton()}
  <Button size="sm" onclick={unmask}>Share unmasked</Button>
{/snippet}

<Dialog open title="Share" {onclose}>
  {#if shared}
    {const saved = $derived(shared)}
    {const url = $derived(origin + fiddlePath(saved))}
    <LinkField label="Link" {url} />
    {#if saved.recorded}
      <p class="muted">
        The link shows this fiddle and its run{saved.recorded.ended ? '' : ' so far'}, and never
        changes.
      </p>
    {:else if saved.showsRun}
      <p class="muted">The link shows this fiddle, and the run that it was first shared with.</p>
    {:else}
      <Callout>
        The link has no result to show yet.
        {#snippet actions()}
          <Button size="sm" onclick={() => save(true)}>Run and record</Button>
        {/snippet}
      </Callout>
    {/if}
    {#if secrets.length > 0}
      <SecretList {secrets} {fiddle} {masked} actions={masked ? unmaskButton : undefined} />
    {/if}
    <div class="forms">
      <CopyButton
        size="sm"
        label="Copy as Markdown"
        text={() => fiddleMarkdown(saved.fiddle, saved.recorded, url)}
      />
      <CopyButton size="sm" label="Copy embed code" text={() => embedCode(saved)} />
      <Button
        size="sm"
        icon={Download}
        onclick={() => download(`${saved.shortCode}.sql`, fiddleSqlFile(saved.fiddle, url))}
      >
        Download .sql
      </Button>
    </div>
    <LocalLinkNote {origin} />
  {:else if failure}
    <Callout tone="danger">
      Not shared. {failure}
      {#snippet actions()}<Button size="sm" onclick={() => save(false)}>Try again</Button>{/snippet}
    </Callout>
  {:else}
    <EmptyState busy title="Saving" />
  {/if}
</Dialog>

<style>
  .forms {
    display: flex;
    flex-wrap: wrap;
    gap: var(--space-2);
  }
</style>
