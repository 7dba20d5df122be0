<script lang="ts">
  import ArrowUp from '@lucide/svelte/icons/arrow-up';
  import BellOff from '@lucide/svelte/icons/bell-off';
  import Eraser from '@lucide/svelte/icons/eraser';
  import { currentAlerts, type Alert } from '@streamfiddle/core/rules';
  import { untrack } from 'svelte';
  import { attempt } from '$lib/ui/attempt';
  import Bar from '$lib/ui/Bar.svelte';
  import Button from '$lib/ui/Button.svelte';
  import CellValue from '$lib/ui/CellValue.svelte';
  import EmptyState from '$lib/ui/EmptyState.svelte';
  import { AlertSearch } from './alert-search.svelte';
  import Doubts from './Doubts.svelte';
  import type { LiveRules } from './live-rules.svelte';

  let { live }: { live: LiveRules } = $props();

  const SHOWN_ALERTS = 100;
  const OLDEST_GONE = 'The oldest alerts may no longer be kept, and those were not searched.';
  const clock = new Intl.DateTimeFormat('en-GB', { timeStyle: 'medium' });

  let list = $state<HTMLElement>();
  let filter = $state('');
  /** The list holds still while its reader is scrolled down into it. */
  let held = $state.raw<Alert[] | null>(null);

  function ruleName({ ruleId }: Alert): string | undefined {
    return live.rules.find(({ id }) => id === ruleId)?.name;
  }

  const search = untrack(() => new AlertSearch(live, () => filter));
  const matching = $derived(search.alerts);
  const latest = $derived(matching.slice(0, SHOWN_ALERTS));
  const stillHeld = $derived(currentAlerts(held ?? [], live.rules));
  const shown = $derived(stillHeld.length > 0 && latest.length > 0 ? stillHeld : latest);

  function showNewest(): void {
    held = null;
    list?.scrollTo({ top: 0 });
  }
</script>

<Bar title="Alerts">
  {#snippet end()}
    <input
      type="search"
      aria-label="Filter the alerts"
      placeholder="Filter by rule or value"
      bind:value={filter}
      oninput={showNewest}
    />
    {#if live.canEdit}
      <Button
        size="sm"
        variant="ghost"
        icon={Eraser}
        title="Clear the alerts for everyone"
        onclick={() => attempt(live.clearAlerts()).then(showNewest)}
      >
        Clear
      </Button>
    {/if}
  {/snippet}
</Bar>
<Doubts {live} rules={live.rules} />
<div class="feed">
  {#if shown.length > 0}
    <!-- svelte-ignore a11y_no_noninteractive_tabindex (what scrolls must take the focus) -->
    <ol
      aria-label="Alerts"
      tabindex="0"
      bind:this={list}
      onscroll={({ currentTarget }) => (held = currentTarget.scrollTop > 0 ? shown : null)}
    >
      {#each shown as alert (`${alert.runId} ${alert.id}`)}
        <li class={alert.state}>
          <time>{clock.format(alert.time)}</time>
          <span class="rule" style:--colour={live.colourOf(alert.ruleId)}>{ruleName(alert)}</span>
          <span class="values mono">
            {#each alert.columns as { name }, at (at)}
              <span><span class="muted">{name}</span> <CellValue value={alert.values[at]} /></span>
            {/each}
          </span>
          {#if alert.state !== 'raised'}<span class="state">{alert.state}</span>{/if}
        </li>
      {/each}
      {#if matching.length > SHOWN_ALERTS}
        <li class="muted">
          These are the latest {SHOWN_ALERTS}. Choose a rule, or filter, to see more.
        </li>
      {:else if search.pending}
        <li class="muted">Searching older alerts…</li>
      {:else if search.partial}
        <li class="muted">{OLDEST_GONE}</li>
      {/if}
    </ol>
    {#if shown[0] !== latest[0]}
      <div class="resume">
        <Button size="sm" icon={ArrowUp} onclick={showNewest}>New alerts</Button>
      </div>
    {/if}
  {:else if search.pending}
    <EmptyState busy title="Searching older alerts" />
  {:else if filter.trim()}
    <EmptyState icon={BellOff} title="No alert matches">
      {#if search.partial}{OLDEST_GONE}{/if}
    </EmptyState>
  {:else}
    <EmptyState icon={BellOff} title="No alerts">
      {live.rules.length > 0
        ? 'Each row that a rule puts out appears here.'
        : 'A rule is a query that keeps running over the stream. Each row it puts out is an alert.'}
    </EmptyState>
  {/if}
</div>

<style>
  input {
    width: 11rem;
    min-height: 1.625rem;
    padding-block: 0;
    font-size: var(--text-xs);
  }

  .feed {
    container-type: inline-size;
    position: relative;
    display: flex;
    flex: 1;
    min-height: 0;
  }

  ol {
    flex: 1;
    margin: 0;
    padding: 0;
    overflow: auto;
    overflow-anchor: none;
    font-size: var(--text-xs);
    list-style: none;
  }

  li {
    display: flex;
    align-items: baseline;
    gap: 0.125rem var(--space-3);
    padding: 0.3125rem 0.875rem;
    border-bottom: 1px solid var(--border);
  }

  time {
    color: var(--text-muted);
    font-variant-numeric: tabular-nums;
  }

  .rule {
    flex: 0 0 9rem;
    overflow: hidden;
    font-weight: 500;
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  .rule::before {
    content: '';
    display: inline-block;
    width: 0.5rem;
    height: 0.5rem;
    margin-right: 0.375rem;
    border-radius: 0.125rem;
    background: var(--colour);
  }

  .values {
    display: flex;
    flex: 1;
    flex-wrap: wrap;
    gap: 0 var(--space-4);
    min-width: 0;
    overflow: hidden;
    white-space: nowrap;
  }

  .retracted .values {
    color: var(--text-muted);
    text-decoration: line-through;
  }

  .state {
    padding: 0 0.375rem;
    border-radius: 0.25rem;
    background: var(--update-soft);
    color: var(--update);
  }

  .retracted .state {
    background: var(--retract-soft);
    color: var(--retract);
  }

  .resume {
    position: absolute;
    top: var(--space-2);
    left: 50%;
    display: flex;
    border-radius: var(--radius);
    box-shadow: var(--shadow);
    translate: -50%;
  }

  @container (width < 36rem) {
    li {
      flex-wrap: wrap;
    }

    .values {
      flex-basis: 100%;
      order: 1;
    }
  }
</style>
