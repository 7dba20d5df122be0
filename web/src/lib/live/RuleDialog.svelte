<script lang="ts">
  import type { Fiddle } from '@streamfiddle/core/fiddles';
  import type { Rule, RulePreset } from '@streamfiddle/core/rules';
  import { writeIdentifier } from '@streamfiddle/sql';
  import { onDestroy, untrack } from 'svelte';
  import { messageOf } from '$lib/api/client';
  import { knownTables } from '$lib/language/known-tables';
  import Button from '$lib/ui/Button.svelte';
  import Callout from '$lib/ui/Callout.svelte';
  import Dialog from '$lib/ui/Dialog.svelte';
  import Segmented from '$lib/ui/Segmented.svelte';
  import PanelEditor from '$lib/workspace/PanelEditor.svelte';
  import type { LiveRules } from './live-rules.svelte';
  import { ruleWorkspace } from './rule-workspace';

  interface Props {
    live: LiveRules;
    table: string;
    fiddle: Fiddle;
    presets: RulePreset[];
    /** The rule to edit; null makes a new one. */
    rule: Rule | null;
    onclose: () => void;
  }

  let { live, table, fiddle, presets, rule, onclose }: Props = $props();

  const STARTS = [
    { value: 'now', label: 'Now' },
    { value: 'start', label: 'The oldest event kept' },
  ] as const;

  const id = $props.id();
  const before = untrack(() => rule);
  const workspace = untrack(() =>
    ruleWorkspace(
      fiddle,
      before?.sql ?? `SELECT *\nFROM ${table.split('.').map(writeIdentifier).join('.')};\n`,
    ),
  );
  onDestroy(() => workspace.close());

  let name = $state(before?.name ?? '');
  let from = $state(before?.from ?? 'now');
  let saving = $state(false);
  let refusal = $state<string | null>(null);

  const source = $derived(
    knownTables(fiddle, workspace.tables).find((known) => known.name === table),
  );
  const sql = $derived(workspace.fiddle.query);
  const startsOver = $derived(
    before !== null && (sql !== before.sql || from !== before.from || before.error !== null),
  );

  function use(preset: RulePreset): void {
    name = preset.name;
    workspace.document.setText('query', preset.sql);
  }

  async function onsubmit(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    saving = true;
    try {
      if (before) await live.changeRule(before, startsOver ? { name, sql, from } : { name });
      else await live.addRule({ name: name.trim() || `Rule ${live.rules.length + 1}`, sql, from });
      onclose();
    } catch (error) {
      refusal = messageOf(error);
    } finally {
      saving = false;
    }
  }
</script>

<Dialog open wide title={before ? 'Edit the rule' : 'Add a rule'} {onclose}>
  {#if presets.length > 0}
    <div class="presets" role="group" aria-label="Presets">
      {#each presets as preset (preset.name)}
        <button type="button" aria-pressed={preset.sql === sql} onclick={() => use(preset)}>
          <strong>{preset.name}</strong>
          <span class="muted">{preset.about}</span>
        </button>
      {/each}
    </div>
  {/if}
  <form {id} {onsubmit}>
    <label class="field">
      Name
      <input
        maxlength="100"
        required={before !== null}
        placeholder="What it finds"
        bind:value={name}
      />
    </label>
    <div class="field">
      Start from
      <Segmented
        label="Start from"
        options={STARTS}
        value={from}
        onchange={(value) => (from = value)}
      />
    </div>
  </form>
  <div class="sql"><PanelEditor {workspace} panel="query" /></div>
  {#if source}
    <p class="muted columns">
      <span class="mono">{table}</span> has
      <span class="mono">{source.columns.map((column) => column.name).join(', ')}</span>.
      {#if source.timeColumn}
        Windows and patterns go by <span class="mono">{source.timeColumn}</span>.
      {/if}
    </p>
  {/if}
  {#if refusal}<Callout tone="danger">{refusal}</Callout>{/if}
  {#snippet footer()}
    {#if startsOver}<p class="muted consequence">
        The rule will start over. The others go on.
      </p>{/if}
    <Button onclick={onclose}>Cancel</Button>
    <Button type="submit" form={id} variant="primary" disabled={saving || sql.trim() === ''}>
      {before ? 'Save' : 'Add'}
    </Button>
  {/snippet}
</Dialog>

<style>
  .presets {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(9.5rem, 1fr));
    gap: var(--space-2);
  }

  .presets button {
    display: grid;
    align-content: start;
    gap: 0.125rem;
    padding: var(--space-2) 0.625rem;
    border: 1px solid var(--border-strong);
    border-radius: var(--radius);
    background: none;
    font-size: var(--text-xs);
    text-align: start;
  }

  .presets button:hover {
    background: var(--bg-hover);
  }

  .presets button[aria-pressed='true'] {
    border-color: var(--accent-text);
    background: var(--accent-soft);
  }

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
