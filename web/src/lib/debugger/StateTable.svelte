<!-- One section of an operator's state, by key. -->
<script lang="ts">
  import KeyRound from '@lucide/svelte/icons/key-round';
  import type { Cell, Column } from '@streamfiddle/core/tables';
  import { formatEventTime, type StateEntry } from '@streamfiddle/core/trace';
  import { holdsTimestamps, shortenTimes } from '@streamfiddle/insight/timeline';
  import CellValue from '$lib/ui/CellValue.svelte';
  import { isNumeric } from '$lib/ui/column-type';
  import { formatNumber } from '$lib/ui/format';
  import type { SectionLines, StateLine } from './state-lines';
  import { timeLeft } from './time-left';

  interface Props extends SectionLines {
    /** The date that timestamps leave out. */
    date: string;
    /** Where the run's own clock stands, if it has one. */
    now: number | undefined;
    picked: number | null;
    /** Shows what a line is made of. */
    pick: ((line: StateLine) => void) | undefined;
  }

  let { section, held, lines, hidden, date, now, picked, pick }: Props = $props();

  const SIGNS = { added: '+', changed: '~', removed: '−', expired: '−' };

  const has = (field: keyof StateEntry): boolean =>
    lines.some(({ entry }) => entry[field] !== undefined);
  const [windows, copies, expiries] = $derived([has('window'), has('copies'), has('expiresAt')]);
  /** A stored row has its key among its columns, which is not shown twice. */
  const columns = $derived(
    section.columns
      .map((column, at) => ({ column, at }))
      .filter(({ column, at }) => {
        const key = section.keys.findIndex(({ name }) => name === column.name);
        return key === -1 || lines.some(({ entry }) => entry.key[key] !== entry.values[at]);
      }),
  );

  function shown(value: Cell | undefined, column: Column): Cell {
    return value && holdsTimestamps(column) ? shortenTimes(value, date) : (value ?? null);
  }

  function expiry({ entry: { expiresAt }, mark }: StateLine): string {
    if (mark === 'expired') return 'expired';
    if (expiresAt === undefined || mark === 'removed') return '';
    if (now === undefined) return `${formatEventTime(expiresAt).slice(0, 19)} UTC`;
    return expiresAt > now ? `in ${timeLeft(expiresAt - now)}` : 'due';
  }
</script>

<div>
  <p><strong>{section.title}</strong> <span class="muted">{formatNumber(held)}</span></p>
  <table aria-label={section.title}>
    <thead>
      <tr>
        <th class="sign"><span class="sr-only">This step</span></th>
        {#each section.keys as column, at (at)}
          <th class="key" title="Key: {column.type}"><KeyRound />{column.name}</th>
        {/each}
        {#if windows}<th class="own">window</th>{/if}
        {#each columns as { column, at } (at)}
          <th class={{ numeric: isNumeric(column) }} title={column.type}>{column.name}</th>
        {/each}
        {#if copies}<th class="own numeric">copies</th>{/if}
        {#if expiries}<th class="own">expires</th>{/if}
      </tr>
    </thead>
    <tbody>
      {#each lines as line (line.entry.id)}
        {const { entry, mark, before } = $derived(line)}
        <tr
          class={[mark, { pickable: pick, picked: picked === entry.id }]}
          onclick={() => getSelection()?.isCollapsed !== false && pick?.(line)}
        >
          <td class="sign">
            <svelte:element
              this={pick ? 'button' : 'span'}
              role={pick ? undefined : 'img'}
              aria-label="{mark ?? 'unchanged'}{pick ? ': show what it is made of' : ''}"
              title={mark && `This step: ${mark}`}
            >
              {mark ? SIGNS[mark] : ''}
            </svelte:element>
          </td>
          {#each section.keys as column, at (at)}
            <td class="key cell"><CellValue value={shown(entry.key[at], column)} /></td>
          {/each}
          {#if windows}<td class="cell">
              {shortenTimes(entry.window?.join('–') ?? '', date)}
            </td>{/if}
          {#each columns as { column, at } (at)}
            {const value = $derived(entry.values[at])}
            {const differs = $derived(before && before.values[at] !== value)}
            <td
              class={['cell', { numeric: isNumeric(column), differs }]}
              title={differs ? `Was ${before?.values[at] ?? 'NULL'}` : value}
            >
              <CellValue value={shown(value, column)} />
            </td>
          {/each}
          {#if copies}
            <td class={['cell numeric', { differs: before && before.copies !== entry.copies }]}>
              {entry.copies ?? 1}
            </td>
          {/if}
          {#if expiries}
            <td
              class={['own', { differs: before && before.expiresAt !== entry.expiresAt }]}
              title={entry.expiresAt === undefined ? '' : `${formatEventTime(entry.expiresAt)} UTC`}
            >
              {expiry(line)}
            </td>
          {/if}
        </tr>
      {/each}
    </tbody>
  </table>
  {#if hidden > 0}<p class="muted">And {formatNumber(hidden)} more.</p>{/if}
</div>

<style>
  div {
    flex: 0 1 auto;
    font-size: var(--text-xs);
  }

  p {
    padding-bottom: 0.125rem;
  }

  table {
    border-spacing: 0;
    font-family: var(--font-mono);
  }

  th,
  td {
    max-width: 40ch;
    height: 1.5rem;
    padding: 0 var(--space-2);
    overflow: hidden;
    box-shadow: inset 0 -1px var(--border);
    text-align: start;
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  th {
    background: var(--bg-subtle);
    font-weight: 500;
  }

  th > :global(.lucide) {
    margin-right: 0.25rem;
    color: var(--accent-text);
    font-size: 0.85em;
    vertical-align: -0.15em;
  }

  td.key {
    font-weight: 600;
  }

  .own {
    color: var(--text-muted);
    font-family: var(--font-ui);
  }

  .numeric {
    text-align: end;
  }

  .sign {
    position: relative;
    padding: 0;
  }

  td.sign > * {
    display: block;
    width: 1.5rem;
    height: 1.5rem;
    padding: 0;
    border: 0;
    background: none;
    color: var(--tone);
    font-weight: 700;
    line-height: 1.5rem;
    text-align: center;
  }

  .pickable {
    cursor: pointer;
  }

  .pickable:hover {
    background: var(--bg-subtle);
  }

  tr.added {
    --tone: var(--insert);
    background: var(--insert-soft);
  }

  .changed {
    --tone: var(--update);
  }

  .changed .sign,
  .differs {
    background: var(--update-soft);
    color: var(--update);
  }

  tr:is(.removed, .expired) {
    --tone: var(--delete);
    background: var(--delete-soft);
  }

  :is(.removed, .expired) .cell {
    color: var(--text-muted);
    text-decoration: line-through;
  }

  .expired .own {
    color: var(--delete);
    font-weight: 500;
  }

  .picked {
    outline: 2px solid var(--trail);
    outline-offset: -2px;
  }
</style>
