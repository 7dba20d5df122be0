<script lang="ts">
  import Ellipsis from '@lucide/svelte/icons/ellipsis';
  import Pencil from '@lucide/svelte/icons/pencil';
  import type { TableMessages } from '@streamfiddle/core/fiddles';
  import type { Fix } from '@streamfiddle/core/runs';
  import { bareMessage, createLineReader, messageTexts } from '@streamfiddle/table-data/messages';
  import { tick, untrack, type Snippet } from 'svelte';
  import { dataEventsOf } from '$lib/debugger/data-marks';
  import FateButton from '$lib/debugger/FateButton.svelte';
  import { applyFix, mayApply } from '$lib/editor/apply-fix';
  import Button from '$lib/ui/Button.svelte';
  import Callout from '$lib/ui/Callout.svelte';
  import { download } from '$lib/ui/download';
  import Menu, { type MenuItem } from '$lib/ui/Menu.svelte';
  import Prose from '$lib/ui/Prose.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import MessageRows from './MessageRows.svelte';
  import MessageText from './MessageText.svelte';
  import Pager from './Pager.svelte';
  import { ENVELOPES } from './pasting';
  import { followReadings, PAGE_MESSAGES } from './readings.svelte';
  import TableOffer from './TableOffer.svelte';

  interface Props {
    workspace: Workspace;
    name: string;
    messages: TableMessages;
    /** Flink has read the whole schema, and found no such table. */
    undeclared: boolean;
    picker: Snippet;
    onedit: () => void;
  }

  let { workspace, name, messages, undeclared, picker, onedit }: Props = $props();

  let chosenPage = $state(0);
  let list = $state<HTMLElement>();

  const editable = $derived(workspace.canEdit('schema'));
  const { text, envelope } = $derived(messages);
  const lines = $derived(messageTexts(text, envelope));
  const unwrap = $derived(createLineReader(lines, envelope));
  const page = $derived(
    Math.max(0, Math.min(chosenPage, Math.ceil(lines.length / PAGE_MESSAGES) - 1)),
  );
  const shown = $derived(lines.slice(page * PAGE_MESSAGES, (page + 1) * PAGE_MESSAGES));

  const readings = followReadings(() => ({
    workspace,
    table: name,
    messages,
    from: shown[0]?.line ?? 1,
  }));
  const { answer, pending, trouble } = $derived(readings);
  const byLine = $derived(new Map(answer?.readings.map((each) => [each.line, each])));
  const summary = $derived.by(() => {
    if (pending) return 'Reading…';
    const counts = (['failed', 'skipped'] as const).flatMap((outcome) => {
      const { length } = answer?.readings.filter((each) => each.outcome === outcome) ?? [];
      return length > 0 ? [`${length} ${outcome}`] : [];
    });
    if (counts.length === 0) return editable ? 'Paste to add more.' : '';
    return counts.join(', ') + (lines.length > PAGE_MESSAGES ? ' on this page' : '');
  });

  const cell = $derived(workspace.problem?.cell);
  const failedLine = $derived(cell?.table === name ? cell.row : null);
  $effect(() => {
    const line = failedLine;
    if (line !== null) untrack(() => void reveal(line));
  });

  /** A message's row is one less than its line. */
  const events = $derived(dataEventsOf(workspace, name));
  const lit = $derived(events?.lit);
  $effect(() => {
    const [first] = lit ?? [];
    if (first !== undefined) untrack(() => void reveal(first + 1));
  });

  async function reveal(line: number): Promise<void> {
    const index = lines.findIndex((each) => each.line === line);
    if (index === -1) return;
    chosenPage = Math.floor(index / PAGE_MESSAGES);
    await tick();
    list?.querySelector(`[data-line="${line}"]`)?.scrollIntoView({ block: 'nearest' });
  }

  function turn(to: number): void {
    chosenPage = to;
    list?.scrollTo({ top: 0 });
  }

  function fixer(fix: Fix | undefined): (() => void) | undefined {
    if (!fix || !answer || pending || !mayApply(workspace, fix)) return undefined;
    const { fiddle } = answer;
    // A query that declares nothing was left out of the question.
    const madeFor = { ...fiddle, query: fiddle.query || workspace.fiddle.query };
    return () => void applyFix(workspace, fix, madeFor);
  }

  const items = $derived.by((): MenuItem[] => {
    const saving = { label: 'Download', onselect: () => download(`${name}.txt`, text) };
    if (!editable) return [saving];
    const remove = (): Promise<boolean> =>
      workspace.amend({ data: { [name]: null } }, { did: `removed the messages of ${name}` });
    return [
      { heading: 'Read the lines as' },
      ...ENVELOPES.map(({ value, label }) => ({
        label,
        checked: value === envelope,
        onselect: () =>
          value !== envelope &&
          workspace.amend(
            { data: { [name]: { text, envelope: value } } },
            { did: `changed how the lines of ${name} are read` },
          ),
      })),
      'separator',
      saving,
      { label: 'Remove all messages', onselect: remove },
    ];
  });
</script>

<div class="tools">
  {@render picker()}
  {#if editable}<Button size="sm" variant="ghost" icon={Pencil} onclick={onedit}>Edit</Button>{/if}
  <Menu label="More" icon={Ellipsis} iconOnly size="sm" align="end" {items} />
</div>
<!-- svelte-ignore a11y_no_noninteractive_tabindex (what scrolls must take the focus) -->
<div class="list" role="group" aria-label="Messages of {name}" tabindex="0" bind:this={list}>
  {#if undeclared}
    <TableOffer {workspace} {name} {messages} />
  {:else if trouble && !pending}
    <Callout flush tone="warning">
      Flink has not read these messages. {trouble}
      {#snippet actions()}
        <Button size="sm" onclick={() => readings.retry()}>Try again</Button>
      {/snippet}
    </Callout>
  {:else if answer?.error}
    {const { message, fix } = $derived(answer.error)}
    {const apply = $derived(fixer(fix))}
    <Callout flush tone="warning">
      <Prose text={message} />
      {#snippet actions()}
        {#if fix && apply}<Button size="sm" onclick={apply}>{fix.label}</Button>{/if}
      {/snippet}
    </Callout>
  {/if}
  {#each answer?.notices ?? [] as notice, index (index)}
    <Callout flush><Prose text={notice} /></Callout>
  {/each}
  <ol aria-busy={pending}>
    {#each shown as written (written.line)}
      {const unwrapped = $derived(unwrap(written))}
      {const reading = $derived(byLine.get(written.line))}
      <li
        data-line={written.line}
        class={{ failed: reading?.outcome === 'failed', lit: lit?.has(written.line - 1) }}
      >
        <span class="line"><span class="sr-only">Line </span>{written.line}</span>
        <MessageText
          message={'message' in unwrapped ? unwrapped.message : bareMessage(written.text)}
        />
        {#if reading && answer}
          <MessageRows {reading} columns={answer.columns} onfix={fixer(reading.fix)} />
        {/if}
        {#if events?.has(written.line - 1)}
          <div class="fate"><FateButton {events} row={written.line - 1} /></div>
        {/if}
      </li>
    {/each}
  </ol>
</div>
<div class="status">
  <p role="status" aria-label="Messages">{summary}</p>
  <Pager {page} size={PAGE_MESSAGES} total={lines.length} unit="message" onturn={turn} />
</div>

<style>
  .tools,
  .status {
    display: flex;
    flex: none;
    align-items: center;
  }

  .tools {
    gap: 0.125rem;
    padding: var(--space-1) var(--space-2);
    border-bottom: 1px solid var(--border);
  }

  .status {
    justify-content: space-between;
    gap: var(--space-2);
    min-height: 2rem;
    padding: 0.125rem var(--space-3);
    border-top: 1px solid var(--border);
    background: var(--bg-subtle);
    color: var(--text-muted);
    font-size: var(--text-xs);
  }

  .list {
    position: relative;
    flex: 1 1 0;
    min-height: 0;
    overflow: auto;
    outline-offset: -2px;
    container: messages / inline-size;
  }

  ol {
    margin: 0;
    padding: 0;
    list-style: none;
  }

  li {
    display: grid;
    grid-template-columns: minmax(1.25rem, auto) minmax(0, 1fr);
    gap: var(--space-1) var(--space-3);
    padding: var(--space-2) var(--space-3) var(--space-2) var(--space-2);
    border-bottom: 1px solid var(--border);
  }

  li > :global(:nth-child(3)) {
    grid-column: -2;
  }

  .lit {
    background: var(--trail-soft);
    box-shadow: inset 3px 0 var(--trail);
  }

  li > .fate {
    grid-area: 1 / -1;
    display: flex;
    align-items: start;
    justify-content: end;
    min-width: 5.5rem;
  }

  .failed {
    background: var(--danger-soft);
  }

  .line {
    color: var(--text-muted);
    font-size: var(--text-xs);
    font-variant-numeric: tabular-nums;
    text-align: right;
  }

  @container messages (width >= 34rem) {
    li {
      grid-template-columns: minmax(1.25rem, auto) minmax(0, 1fr) minmax(0, 1fr);
    }
  }
</style>
