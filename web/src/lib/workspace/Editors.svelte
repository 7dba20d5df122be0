<script lang="ts">
  import Lock from '@lucide/svelte/icons/lock';
  import Play from '@lucide/svelte/icons/play';
  import WandSparkles from '@lucide/svelte/icons/wand-sparkles';
  import type { Panel, Span } from '@streamfiddle/core/fiddles';
  import Bar from '$lib/ui/Bar.svelte';
  import Button from '$lib/ui/Button.svelte';
  import Lazy from '$lib/ui/Lazy.svelte';
  import { loadPart } from '$lib/ui/load-part';
  import Split from '$lib/ui/Split.svelte';
  import Tabs from '$lib/ui/Tabs.svelte';
  import InputRows from './InputRows.svelte';
  import KeepOpen from './KeepOpen.svelte';
  import PanelEditor from './PanelEditor.svelte';
  import { INPUT_TABS, type TabPlug } from './plugs';
  import TimeChoices from './TimeChoices.svelte';
  import type { Workspace } from './workspace.svelte';

  let { workspace, compact }: { workspace: Workspace; compact: boolean } = $props();

  const PLUGS: TabPlug[] = [
    ...INPUT_TABS,
    { id: 'tables', label: 'Catalog', load: () => import('./TableList.svelte') },
  ];

  const INPUTS = [{ id: 'schema', label: 'Schema' }, ...PLUGS];

  let selection = $state.raw<Span | null>(null);
  const plug = $derived(PLUGS.find(({ id }) => id === workspace.view.inputTab));
  const inputTab = $derived(plug?.id ?? 'schema');
  const choose = (tab: string): void => workspace.turnTo(tab);

  async function format(panel: Panel): Promise<void> {
    const { formatPanel } = await loadPart(() => import('$lib/language/format'));
    const editor = workspace.editors[panel];
    if (editor) formatPanel(editor);
  }
</script>

{#snippet actions(panel: Panel)}
  {#if panel === 'query' && selection && workspace.canRun}
    {const options = $derived({ selection })}
    <Button size="sm" variant="ghost" icon={Play} onclick={() => workspace.start(options)}>
      Run selection
    </Button>
  {/if}
  {#if workspace.canEdit(panel)}
    <Button
      size="sm"
      variant="ghost"
      icon={WandSparkles}
      label="Format the {panel}"
      onclick={() => format(panel)}
    />
  {:else}
    <span class="locked"><Lock /> Read-only</span>
  {/if}
{/snippet}

<div class={['editors', `shows-${workspace.side}`]}>
  <div class="narrow">
    <Bar>
      <Tabs
        label="Fiddle"
        tabs={[...INPUTS, { id: 'query', label: 'Query' }]}
        bind:value={() => (workspace.side === 'query' ? 'query' : inputTab), choose}
      />
      {#snippet end()}
        {#if workspace.side === 'query'}
          {@render actions('query')}
        {:else if !plug}
          {@render actions('schema')}
        {/if}
      {/snippet}
    </Bar>
  </div>
  <Split direction="row" label="Width of the schema" storageKey={compact ? undefined : 'editors'}>
    {#snippet first()}
      <div class="input">
        <Bar>
          <div class="wide">
            <Tabs label="Input" tabs={INPUTS} bind:value={() => inputTab, choose} />
          </div>
          {#snippet end()}
            <KeepOpen {workspace} />
            <TimeChoices {workspace} />
            <div class={['wide', { unseen: plug }]}>{@render actions('schema')}</div>
          {/snippet}
        </Bar>
      </div>
      <!-- Hidden, not removed: it keeps its history, and fixes go through it. -->
      <div class="tab" hidden={plug !== undefined}>
        <PanelEditor {workspace} panel="schema" />{#if !compact}<InputRows {workspace} />{/if}
      </div>
      {#if plug}
        <div class="tab" role="tabpanel" aria-label={plug.label}>
          <Lazy load={plug.load} props={{ workspace }} />
        </div>
      {/if}
    {/snippet}
    {#snippet second()}
      <div class="wide">
        <Bar title="Query">
          {#snippet end()}{@render actions('query')}{/snippet}
        </Bar>
      </div>
      <PanelEditor {workspace} panel="query" onselect={(span) => (selection = span)} />
    {/snippet}
  </Split>
</div>

<style>
  .editors,
  .tab {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
  }

  .locked {
    display: flex;
    align-items: center;
    gap: var(--space-1);
    padding: 0 var(--space-2);
    color: var(--text-muted);
    font-size: var(--text-xs);
    white-space: nowrap;
  }

  /* Keeps its room, so that the switch beside it stays put. */
  .unseen {
    visibility: hidden;
  }

  .narrow {
    display: none;
  }

  @container workspace (width < 44rem) {
    .narrow {
      display: block;
    }

    .input {
      order: 1;
      border-top: 1px solid var(--border);
    }

    .wide,
    .editors > :global(.split > .divider),
    .shows-query > :global(.split > .first),
    .shows-input > :global(.split > .second) {
      display: none;
    }
  }
</style>
