<script lang="ts">
  import type { TableMessages } from '@streamfiddle/core/fiddles';
  import { offerTable } from '@streamfiddle/table-data/messages';
  import { withStatement } from '$lib/data/importing';
  import Button from '$lib/ui/Button.svelte';
  import Callout from '$lib/ui/Callout.svelte';
  import Prose from '$lib/ui/Prose.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';

  interface Props {
    workspace: Workspace;
    name: string;
    messages: TableMessages;
  }

  let { workspace, name, messages }: Props = $props();

  const { text, envelope } = $derived(messages);
  const offer = $derived(offerTable(name, text, envelope));

  async function declare(): Promise<void> {
    if (!offer) return;
    const { sql } = offer;
    await workspace.amend(({ schema }) => ({ schema: withStatement(schema, sql) }), {
      did: `declared ${name}`,
    });
  }
</script>

<Callout flush tone="warning">
  No table is named <code>{name}</code>, so nothing reads these messages.
  {#snippet actions()}
    {#if offer && workspace.canEdit('schema')}
      <Button size="sm" onclick={declare}>Declare it</Button>
    {/if}
  {/snippet}
</Callout>
{#if offer}
  <details>
    <summary>The CREATE TABLE that fits them</summary>
    <pre class="mono">{offer.sql}</pre>
    {#each offer.notes as note (note)}<p class="muted"><Prose text={note} /></p>{/each}
  </details>
{/if}

<style>
  details {
    padding: var(--space-1) var(--space-3);
    border-bottom: 1px solid var(--border);
    font-size: var(--text-xs);
  }

  summary {
    padding-block: var(--space-1);
    cursor: pointer;
  }

  pre {
    margin: var(--space-1) 0;
    font-size: inherit;
    overflow-wrap: anywhere;
    white-space: pre-wrap;
  }
</style>
