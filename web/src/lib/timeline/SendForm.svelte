<script lang="ts">
  import type { Fiddle } from '@streamfiddle/core/fiddles';
  import type { TraceState } from '@streamfiddle/core/runs';
  import type { ChangeKind, Table } from '@streamfiddle/core/tables';
  import {
    draftLateRow,
    draftRow,
    draftUpdate,
    nextEventTime,
    type Lane,
    type RowDraft,
    type Timeline,
  } from '@streamfiddle/insight/timeline';
  import {
    formatEventTime,
    type RunInput,
    type TraceInput,
    type Waiting,
  } from '@streamfiddle/core/trace';
  import { hasFormat } from '@streamfiddle/table-data/messages';
  import { untrack } from 'svelte';
  import { messageOf } from '$lib/api/client';
  import { draftMessage, sentMessage } from '$lib/messages/pasting';
  import Button from '$lib/ui/Button.svelte';
  import Callout from '$lib/ui/Callout.svelte';
  import { shortType } from '$lib/ui/column-type';
  import Fields from '$lib/ui/Fields.svelte';
  import Segmented from '$lib/ui/Segmented.svelte';

  interface Props {
    trace: TraceState;
    timeline: Timeline;
    /** The form starts on the input that the query waits for. */
    waiting: Waiting | undefined;
    tables: readonly Table[];
    /** The one that runs. */
    fiddle: Fiddle | null;
    send: (input: RunInput) => Promise<void>;
  }

  let { trace, timeline, waiting, tables, fiddle, send }: Props = $props();

  type Sort = 'row' | 'late' | 'update' | 'message' | 'watermark';

  const isAwaited = ({ input, partition }: Lane): boolean =>
    input.table === waiting?.table && partition === waiting.partition;

  let laneIndex = $state(untrack(() => Math.max(0, timeline.lanes.findIndex(isAwaited))));
  let chosenSort = $state<Sort>('row');
  let kind = $state<ChangeKind>('+I');
  let cells = $state<string[]>([]);
  let watermark = $state('');
  let message = $state('');
  let problem = $state<string | null>(null);
  let sending = $state(false);
  /** What has been typed is kept when someone else's event arrives. */
  let edited = false;

  const lane = $derived(timeline.lanes[laneIndex]);
  const drafts = $derived<Partial<Record<Sort, RowDraft | null>>>(
    lane
      ? {
          row: draftRow(lane.input, trace.steps, lane.partition),
          late: draftLateRow(lane.input, timeline, lane.partition),
          update: draftUpdate(lane.input, trace.steps, lane.partition),
        }
      : {},
  );
  const sorts = $derived(
    (
      [
        { value: 'row', label: 'Row' },
        { value: 'late', label: 'Late row' },
        { value: 'update', label: 'Update' },
        { value: 'message', label: 'Message' },
        { value: 'watermark', label: 'Watermark' },
      ] as const
    ).filter(({ value }) => {
      if (value === 'message')
        return tables.some((each) => each.name === lane?.input.table && hasFormat(each));
      return value === 'watermark' ? lane?.input.timeColumn : drafts[value];
    }),
  );
  const sort = $derived(sorts.some(({ value }) => value === chosenSort) ? chosenSort : 'row');

  function fill(input: TraceInput, draft: RowDraft | null | undefined): void {
    kind = draft?.kind ?? '+I';
    cells = draft?.values.map((cell) => (cell === '' ? '""' : (cell ?? ''))) ?? [];
    message = draftMessage(fiddle, input.table);
    const time = nextEventTime(input, trace.steps);
    watermark = time === null ? '' : formatEventTime(time, input.timeZone);
  }

  $effect(() => {
    const [input, draft] = [lane?.input, drafts[sort]];
    if (input && !edited) untrack(() => fill(input, draft));
  });

  function choose(change: () => void): void {
    edited = false;
    problem = null;
    change();
  }

  async function submit(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    if (!lane || sending) return;
    const { input, partition } = lane;
    const values = cells.map((cell) => (cell === '' ? null : cell === '""' ? '' : cell));
    sending = true;
    // Now, and not with the answer, which may come after the next event has been typed.
    edited = false;
    problem = null;
    try {
      const { table } = input;
      if (sort === 'watermark') await send({ table, watermark });
      else if (sort === 'message') await send({ table, ...sentMessage(fiddle, table, message) });
      else await send({ table, values, kind, ...(partition !== null && { partition }) });
    } catch (error) {
      edited = true;
      problem = messageOf(error);
    } finally {
      sending = false;
    }
  }
</script>

{#if lane}
  <form onsubmit={submit}>
    <Segmented
      label="What to send"
      size="sm"
      options={sorts}
      value={sort}
      onchange={(value) => choose(() => (chosenSort = value))}
    />
    <Fields>
      {#if timeline.lanes.length > 1}
        <label>
          <span>Into</span>
          <select
            value={laneIndex}
            onchange={({ currentTarget }) =>
              choose(() => (laneIndex = currentTarget.selectedIndex))}
          >
            {#each timeline.lanes as { label }, index (label)}<option value={index}>
                {label}
              </option>{/each}
          </select>
        </label>
      {/if}
      {#if sort === 'watermark'}
        <label>
          <span>Watermark</span>
          <input
            class="mono"
            required
            placeholder="2024-01-01 10:00:00"
            bind:value={watermark}
            oninput={() => (edited = true)}
          />
        </label>
      {:else if sort === 'message'}
        <textarea
          class="mono"
          aria-label="Message"
          rows="5"
          required
          spellcheck="false"
          autocapitalize="off"
          placeholder="One message, bare or as kcat -J prints it"
          bind:value={message}
          oninput={() => (edited = true)}></textarea>
      {:else}
        {#if sort === 'update'}
          <label>
            <span>Change</span>
            <select bind:value={kind} onchange={() => (edited = true)}>
              {#each lane.input.kinds as each (each)}<option>{each}</option>{/each}
            </select>
          </label>
        {/if}
        {#each lane.input.columns as column, at (column.name)}
          {const { name } = $derived(column)}
          <label title={shortType(column)}>
            <span class="mono">{name}</span>
            <input
              class="mono"
              placeholder="NULL"
              spellcheck="false"
              bind:value={cells[at]}
              oninput={() => (edited = true)}
            />
          </label>
        {/each}
      {/if}
    </Fields>
    {#if problem}<Callout tone="danger">{problem}</Callout>{/if}
    <Button type="submit" variant="primary" aria-disabled={sending}>
      Send to {sort === 'watermark' || sort === 'message' ? lane.input.table : lane.label}
    </Button>
  </form>
{/if}

<style>
  form {
    display: grid;
    gap: var(--space-3);
    width: min(23rem, 85vw);
  }

  textarea {
    grid-column: 1 / -1;
  }

  form > :global(:first-child) {
    justify-self: start;
  }
</style>
