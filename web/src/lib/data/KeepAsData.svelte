<script lang="ts" module>
  import { SvelteMap } from 'svelte/reactivity';

  /** For each run, how many of its steps each keeping covered. It outlives the strip. */
  const keepings = new SvelteMap<string, number[]>();
</script>

<script lang="ts">
  import Button from '$lib/ui/Button.svelte';
  import { count } from '$lib/ui/format';
  import { toast } from '$lib/ui/toasts.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import { dataWithSentRows, type SentRowsSource } from './sent-rows';

  let { workspace }: { workspace: Workspace } = $props();

  const DEED = 'kept sent rows as data';

  const runId = $derived(workspace.run?.id ?? '');
  const keptSteps = $derived(keepings.get(runId)?.at(-1) ?? 0);
  const offered = $derived(
    workspace.canEdit('schema') &&
      (workspace.run?.state.trace?.steps ?? []).some(
        ({ sent, event }, at) =>
          sent && at >= keptSteps && ['row', 'watermark', 'clock'].includes(event),
      ),
  );

  // Rows that Undo took out again are on offer again, unlike rows that were deleted.
  $effect(() => {
    const { document, history } = workspace;
    let lastUndone = history.next('redo');
    return document.observe(() =>
      queueMicrotask(() => {
        const undone = history.next('redo');
        if (undone !== lastUndone && undone?.did === DEED) {
          keepings.set(runId, keepings.get(runId)?.slice(0, -1) ?? []);
        }
        lastUndone = undone;
      }),
    );
  });

  async function keep(): Promise<void> {
    const { run, ranFiddle } = workspace;
    const trace = run?.state.trace;
    if (!trace || !ranFiddle) return;
    const written = run.state.jobs.flatMap(({ operators }) =>
      operators.flatMap(({ id, table }) =>
        table !== null && !operators.some(({ inputs }) => inputs.includes(id)) ? table : [],
      ),
    );
    const steps = trace.steps.slice();
    const source: SentRowsSource = {
      trace: { ...trace, steps },
      ranData: ranFiddle.data,
      written,
      keptSteps,
      withMessages: Object.keys(workspace.fiddle.messages ?? {}),
    };
    const { rowCount, leftOut } = dataWithSentRows(source, workspace.fiddle.data);
    if (rowCount === 0) {
      toast(leftOut.join(' ') || 'The table data already holds these rows.', { tone: 'warning' });
      return;
    }
    const done = await workspace.amend(
      (fiddle) => ({ data: dataWithSentRows(source, fiddle.data).data }),
      {
        did: DEED,
        toast: [`Added ${count(rowCount, 'row')} to the table data.`, ...leftOut].join(' '),
      },
    );
    if (done) keepings.set(run.id, [...(keepings.get(run.id) ?? []), steps.length]);
  }
</script>

{#if offered}
  <Button
    size="sm"
    variant="ghost"
    title="Add the rows that were sent, and the time that passed, to the table data"
    onclick={keep}
  >
    Keep as data
  </Button>
{/if}
