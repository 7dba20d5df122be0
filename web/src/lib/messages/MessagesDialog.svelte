<script lang="ts">
  import { hasOwnInput, type TableMessages } from '@streamfiddle/core/fiddles';
  import { DEFAULT_LIMITS } from '@streamfiddle/core/limits';
  import { untrack } from 'svelte';
  import Button from '$lib/ui/Button.svelte';
  import Callout from '$lib/ui/Callout.svelte';
  import Dialog from '$lib/ui/Dialog.svelte';
  import Fields from '$lib/ui/Fields.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import { ENVELOPES, messagesOf, readPasted, sizeProblem } from './pasting';

  interface Props {
    workspace: Workspace;
    table: string;
    /** Says whether it did. */
    onsave: (table: string, messages: TableMessages) => Promise<boolean>;
    onclose: () => void;
  }

  let { workspace, table, onsave, onclose }: Props = $props();

  const opened = untrack(() => messagesOf(workspace.fiddle, table));
  let name = $state(untrack(() => table));
  let text = $state(opened?.text ?? '');
  /** An index into `ENVELOPES`, or null to go by the text. */
  let chosen = $state<number | null>(null);
  let problem = $state<string | null>(null);
  let saving = false;

  const pasted = $derived(readPasted(text));
  /** While the first line stays, so does the way in which it was read. */
  const sameStart = $derived(opened && /.*/.exec(opened.text)?.[0] === /.*/.exec(text)?.[0]);
  const detected = $derived(sameStart ? opened?.envelope : pasted.envelope);
  const envelope = $derived(chosen === null ? detected : ENVELOPES[chosen]?.value);
  const target = $derived(name.trim());
  const warning = $derived.by(() => {
    const held = messagesOf(workspace.fiddle, target);
    if (opened && target === table) {
      return held?.text === opened.text
        ? null
        : `The messages of ${table} have changed since you began. Saving replaces them.`;
    }
    if (!hasOwnInput(workspace.fiddle, target)) return null;
    return `These replace the ${held ? 'messages' : 'rows'} that ${target} has now.`;
  });

  async function open(file: File | undefined): Promise<void> {
    if (!file) return;
    const start = await file.slice(0, DEFAULT_LIMITS.tableDataBytes + 1).arrayBuffer();
    problem = sizeProblem(workspace.fiddle, target, new TextDecoder().decode(start));
    if (problem) return;
    try {
      text = new TextDecoder('utf-8', { fatal: true }).decode(start);
    } catch {
      problem = `${file.name} is not UTF-8 text. For Avro or Protobuf, give the messages as JSON.`;
    }
  }

  async function save(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    problem = sizeProblem(workspace.fiddle, target, pasted.text);
    if (problem || saving) return;
    saving = true;
    if (await onsave(target, { text: pasted.text, envelope })) onclose();
    saving = false;
  }
</script>

<Dialog open wide title="Messages" {onclose}>
  <form onsubmit={save}>
    <p class="muted">
      One message a line: bare values, or what <code>kcat -J</code> or the console consumer prints. The
      table’s own format reads them.
    </p>
    <!-- svelte-ignore a11y_autofocus (the dialog is opened to paste here) -->
    <textarea
      class="mono"
      aria-label="Lines"
      rows="12"
      wrap="off"
      spellcheck="false"
      autocapitalize="off"
      required
      autofocus
      bind:value={text}></textarea>
    <Fields>
      <label>
        <span>Into the table</span>
        <input class="mono" required pattern=".*\S.*" spellcheck="false" bind:value={name} />
      </label>
      <label>
        <span>Read the lines as</span>
        <select
          value={ENVELOPES.findIndex(({ value }) => value === envelope)}
          onchange={({ currentTarget }) => (chosen = currentTarget.selectedIndex)}
        >
          {#each ENVELOPES as { label }, index (label)}<option value={index}>{label}</option>{/each}
        </select>
      </label>
      <label>
        <span>From a file</span>
        <input type="file" onchange={({ currentTarget }) => open(currentTarget.files?.[0])} />
      </label>
    </Fields>
    {#if problem}
      <Callout tone="danger">{problem}</Callout>
    {:else if warning}
      <Callout tone="warning">{warning}</Callout>
    {/if}
    <div class="buttons">
      <Button onclick={onclose}>Cancel</Button>
      <Button type="submit" variant="primary">Save</Button>
    </div>
  </form>
</Dialog>

<style>
  form {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-3);
  }

  textarea {
    resize: vertical;
  }

  input,
  select {
    width: 100%;
    min-width: 0;
  }

  input[type='file'] {
    padding: 0;
    border: 0;
    background: none;
  }

  .buttons {
    display: flex;
    justify-content: end;
    gap: var(--space-2);
  }
</style>
