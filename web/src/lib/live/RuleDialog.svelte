<script lang="ts">
  import type { Rule, RulePreset } from '@streamfiddle/core/rules';
  import { untrack } from 'svelte';
  import { messageOf } from '$lib/api/client';
  import { knownTables } from '$lib/language/known-tables';
  import type { Room } from '$lib/room/room.svelte';
  import Button from '$lib/ui/Button.svelte';
  import Callout from '$lib/ui/Callout.svelte';
  import Dialog from '$lib/ui/Dialog.svelte';
  import EmptyState from '$lib/ui/EmptyState.svelte';
  import Segmented from '$lib/ui/Segmented.svelte';
  import PanelEditor from '$lib/workspace/PanelEditor.svelte';
  import type { LiveRules } from './live-rules.svelte';
  import { RuleForm } from './rule-form.svelte';
  import RuleSources from './RuleSources.svelte';

  interface Props {
    live: LiveRules;
    room: Room;
    table: string;
    presets: RulePreset[];
    /** The rule to edit, as it was when the dialog opened; null makes a new one. */
    opened: Rule | null;
    onclose: () => void;
  }

  let { live, room, table, presets, opened, onclose }: Props = $props();

  const STARTS = [
    { value: 'now', label: 'Now' },
    { value: 'start', label: 'The oldest event kept' },
  ] as const;

  const id = $props.id();
  const form = untrack(() => new RuleForm({ live, room, table, opened }));
  const { workspace } = form;

  let saving = $state(false);
  let refusal = $state<string | null>(null);

  const source = $derived(
    knownTables(room.workspace.fiddle, workspace.tables).find((known) => known.name === table),
  );
  const mayBeSaved = $derived(
    form.ready && live.canEdit && !live.offline && form.sql.trim() !== '',
  );

  async function onsubmit(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    if (saving) return;
    [saving, refusal] = [true, null];
    try {
      if (await form.save()) onclose();
    } catch (error) {
      refusal = messageOf(error);
    } finally {
      saving = false;
    }
  }
</script>

<Dialog open wide title={opened ? 'Edit the rule' : 'Add a rule'} {onclose}>
  {#if !opened}
    <RuleSources {live} {presets} sql={form.sql} onpick={(text) => form.fill(text)} />
  {:else if !form.rule}
    <Callout tone="warning">Someone has deleted this rule. You can add it again.</Callout>
  {/if}
  <form {id} {onsubmit}>
    <label class="field">
      Name
      <input
        maxlength="100"
        required={opened !== null}
        placeholder="What it finds"
        bind:value={form.name}
      />
    </label>
    <div class="field">
      Start from
      <Segmented
        label="Start from"
        options={STARTS}
        value={form.from}
        onchange={(value) => (form.from = value)}
      />
    </div>
  </form>
  <div class="sql">
    {#if form.ready}
      <PanelEditor {workspace} panel="query" text={form.draft} />
    {:else}
      <EmptyState busy title="Opening the rule">{form.trouble ?? ''}</EmptyState>
    {/if}
  </div>
  {#if source}
    <p class="muted columns">
      <span class="mono">{table}</span> has
      <span class="mono">{source.columns.map((column) => column.name).join(', ')}</span>.
      {#if source.timeColumn}
        Windows and patterns go by <span class="mono">{source.timeColumn}</span>.
      {/if}
    </p>
  {/if}
  {#if form.replaced}
    <Callout>
      The SQL that was here has been replaced.
      {#snippet actions()}
        <Button size="sm" onclick={() => form.undo()}>Undo</Button>
      {/snippet}
    </Callout>
  {:else if live.canEdit}
    <Callout>
      {form.rule ? 'The room’s editors share this SQL.' : ''} Edits are kept if you close this.
      {#snippet actions()}<Button size="sm" disabled={!form.edited} onclick={() => form.discard()}>
          Discard
        </Button>{/snippet}
    </Callout>
  {/if}
  {#if !live.canEdit}
    <Callout tone="warning">You cannot change this room now. What you wrote is kept.</Callout>
  {:else if live.offline}
    <Callout tone="warning">The server cannot be reached. You can save once it is back.</Callout>
  {:else if refusal}
    <Callout tone="danger">{refusal}</Callout>
  {/if}
  {#snippet footer()}
    {#if form.startsOver}<p class="muted consequence">Saving starts this rule over.</p>{/if}
    <Button onclick={onclose}>Cancel</Button>
    <Button type="submit" form={id} variant="primary" disabled={saving || !mayBeSaved}>
      {form.rule ? 'Save' : 'Add'}
    </Button>
  {/snippet}
</Dialog>

<style>
  form {
    display: flex;
    flex-wrap: wrap;
    gap: var(--space-3);
  }

  label {
    flex: 1 1 14rem;
  }

  .sql {
    display: flex;
    flex: none;
    flex-direction: column;
    height: 15rem;
    overflow: clip;
    border: 1px solid var(--border-strong);
    border-radius: var(--radius);
    background: var(--bg);
  }

  .columns {
    font-size: var(--text-xs);
  }

  .consequence {
    flex: 1;
    align-self: center;
  }
</style>
