<script lang="ts">
  import type { Rule } from '@streamfiddle/core/rules';
  import { examples } from '@streamfiddle/examples';
  import { onDestroy, untrack } from 'svelte';
  import { learnTables } from '$lib/language/learn-tables.svelte';
  import type { Room } from '$lib/room/room.svelte';
  import { noteOf } from '$lib/shell/open-example';
  import Callout from '$lib/ui/Callout.svelte';
  import EmptyState from '$lib/ui/EmptyState.svelte';
  import Split from '$lib/ui/Split.svelte';
  import Alerts from './Alerts.svelte';
  import Doubts from './Doubts.svelte';
  import { LiveRules } from './live-rules.svelte';
  import RestartDialog from './RestartDialog.svelte';
  import RestartNotice from './RestartNotice.svelte';
  import RuleDialog from './RuleDialog.svelte';
  import RuleList from './RuleList.svelte';
  import RuleResults from './RuleResults.svelte';
  import StartStream from './StartStream.svelte';
  import { streamChoices } from './stream-choices';
  import StreamPane from './StreamPane.svelte';

  let { room }: { room: Room } = $props();

  const live = untrack(() => new LiveRules(room));
  onDestroy(() => live.close());

  const learning = learnTables(() => room.workspace);

  let chosenId = $state<string | null>(null);
  let editing = $state.raw<Rule | 'new' | null>(null);
  const chosen = $derived(live.rules.find(({ id }) => id === chosenId));
  const tables = $derived(streamChoices(room.workspace));
  const stream = $derived(live.stream);
  const example = $derived(examples.find((each) => each.live && each.live.table === stream?.table));
  const asExample = $derived(example?.schema === room.workspace.fiddle.schema);

  $effect(() => {
    if (example && asExample) room.workspace.note = noteOf(example);
  });
</script>

<div class="live">
  {#if live.trouble}<Callout flush tone="warning">{live.trouble} Trying again.</Callout>{/if}
  {#if !stream}
    <EmptyState busy title="Loading the stream" />
  {:else if stream.table === null}
    <StartStream {live} {tables} {learning} />
  {:else}
    {#if stream.restart}
      {#key stream.restart.at}<RestartNotice {live} restart={stream.restart} />{/key}
    {/if}
    <Split direction="column" label="Height of the stream" initial={0.3} storageKey="stream">
      {#snippet first()}<StreamPane {live} {stream} {tables} />{/snippet}
      {#snippet second()}
        <div class="rules">
          <Split direction="row" label="Width of the rules" initial={0.27} storageKey="rules">
            {#snippet first()}
              <RuleList {live} bind:chosenId onedit={(rule) => (editing = rule)} />
            {/snippet}
            {#snippet second()}
              {#if chosen}
                <Doubts {live} rules={[chosen]} />
                {#key chosen.runId}
                  <RuleResults rule={chosen} fiddle={room.workspace.fiddle} />
                {/key}
              {:else}
                <Alerts {live} />
              {/if}
            {/snippet}
          </Split>
        </div>
      {/snippet}
    </Split>
    {#if editing}
      <RuleDialog
        {live}
        {room}
        table={stream.table}
        presets={editing === 'new' ? (example?.live?.presets ?? []) : []}
        opened={editing === 'new' ? null : editing}
        onclose={() => (editing = null)}
      />
    {/if}
    {#if live.question}<RestartDialog {live} {stream} question={live.question} />{/if}
  {/if}
</div>

<style>
  .live,
  .rules {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
  }

  @container workspace (width < 44rem) {
    .rules > :global(.split) {
      flex-direction: column;
    }

    .rules > :global(.split > .first) {
      flex: 0 0 38% !important;
      border-bottom: 1px solid var(--border);
    }

    .rules > :global(.split > .divider) {
      display: none;
    }
  }
</style>
