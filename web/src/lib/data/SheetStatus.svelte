<script lang="ts">
  import CircleAlert from '@lucide/svelte/icons/circle-alert';
  import { CHANGE_KINDS, type ControlColumn } from '@streamfiddle/table-data/cells';
  import Button from '$lib/ui/Button.svelte';
  import { count } from '$lib/ui/format';
  import KindBadge from '$lib/ui/KindBadge.svelte';
  import { cellProblem } from './grid-columns';
  import type { SheetEditor } from './sheet-editor.svelte';
  import { ProblemSearch } from './sheet-problems';

  let { editor, onacted }: { editor: SheetEditor; onacted: () => void } = $props();

  const ADVICE: Record<string, string | undefined> = {
    _kind: 'Empty is an insert, or an update if the key repeats.',
    _partition: 'Each partition has a watermark of its own.',
    _order: 'Rows of all tables arrive in the order of these numbers.',
    _wait:
      'Milliseconds before this row arrives. A periodic watermark or a manual clock moves meanwhile.',
  } satisfies Record<ControlColumn, string>;

  const problems = $derived(editor.problems);
  const search = $derived(new ProblemSearch(editor.columns));
  const column = $derived(editor.columns[editor.active.column]);
  const cells = $derived(editor.rows[editor.active.row]?.cells);
  const problem = $derived(cells && column ? cellProblem(cells, column) : null);
  const advice = $derived.by(() => {
    if (editor.draft) return 'Empty is NULL, and "" is the empty string.';
    if (!cells && !editor.readOnly) return 'Type here to add a row, or paste from a spreadsheet.';
    return ADVICE[column?.role?.role ?? ''] ?? 'Rows arrive from top to bottom.';
  });

  $effect(() => search.start(editor.rows, (found) => (editor.problems = found)));

  function showNextProblem(): void {
    const { row, column: at } = editor.active;
    const next = problems.find((each) => each.row > row || (each.row === row && each.column > at));
    editor.select(next ?? problems[0] ?? editor.active);
    onacted();
  }
</script>

<div class="status">
  {#if column?.role?.role === '_kind' && !editor.readOnly}
    {#each CHANGE_KINDS as kind (kind)}
      <button
        type="button"
        aria-label="Make it {kind}"
        onclick={() => {
          editor.fill(kind);
          onacted();
        }}
      >
        <KindBadge {kind} />
      </button>
    {/each}
  {/if}
  <p role="status" aria-label="Cell" class={{ problem: problem !== null && !editor.draft }}>
    {#if problem !== null && !editor.draft}
      Row {editor.active.row + 1}, {column?.name}: {problem}.
    {:else}
      {advice}
    {/if}
  </p>
  {#if problems.length > 0}
    <Button
      size="sm"
      variant="danger"
      icon={CircleAlert}
      title="Go to the next"
      onclick={showNextProblem}
    >
      {count(problems.length, 'bad cell')}
    </Button>
  {/if}
  <span class="count">{count(editor.rows.length, 'row')}</span>
</div>

<style>
  .status {
    display: flex;
    flex: none;
    align-items: center;
    gap: var(--space-2);
    min-height: 2rem;
    padding: 0.125rem var(--space-3);
    border-top: 1px solid var(--border);
    background: var(--bg-subtle);
    color: var(--text-muted);
    font-size: var(--text-xs);
  }

  p {
    flex: 1;
    min-width: 0;
    line-height: 1.2;
    overflow-wrap: anywhere;
  }

  .problem {
    color: var(--danger);
  }

  .count {
    font-variant-numeric: tabular-nums;
    white-space: nowrap;
  }

  button {
    min-height: 1.5rem;
    padding: 0;
    border: 0;
    background: none;
  }
</style>
