<script lang="ts">
  import Bell from '@lucide/svelte/icons/bell';
  import Pencil from '@lucide/svelte/icons/pencil';
  import Plus from '@lucide/svelte/icons/plus';
  import Trash from '@lucide/svelte/icons/trash-2';
  import type { Rule } from '@streamfiddle/core/rules';
  import { attempt } from '$lib/ui/attempt';
  import Bar from '$lib/ui/Bar.svelte';
  import Button from '$lib/ui/Button.svelte';
  import { count, formatNumber } from '$lib/ui/format';
  import { toast } from '$lib/ui/toasts.svelte';
  import type { LiveRules } from './live-rules.svelte';

  interface Props {
    live: LiveRules;
    /** Null shows all the alerts. */
    chosenId: string | null;
    onedit: (rule: Rule | 'new') => void;
  }

  let { live, chosenId = $bindable(), onedit }: Props = $props();

  const STATES = { queued: 'starting', finished: 'finished', stopped: 'stopped', failed: 'failed' };

  function progress({ status, lag }: Rule): string {
    if (status !== 'running') return STATES[status];
    // Some events are always on their way, so less than a second's worth is no lag.
    const behind = lag > Math.max(live.stream?.eventsPerSecond ?? 0, 1);
    return behind ? `${formatNumber(lag)} behind` : 'up to date';
  }

  async function remove(rule: Rule): Promise<void> {
    const { name, sql, from } = rule;
    if (!(await attempt(live.deleteRule(rule)))) return;
    const run = (): void => void attempt(live.addRule({ name, sql, from }));
    toast(`Deleted “${name}”.`, { action: { label: 'Add it again', run } });
  }
</script>

<Bar title="Rules">
  {#snippet end()}
    {#if live.canEdit}
      <Button size="sm" variant="primary" icon={Plus} onclick={() => onedit('new')}>
        Add rule
      </Button>
    {/if}
  {/snippet}
</Bar>
<ul aria-label="Rules">
  <li>
    <button
      type="button"
      class="choose"
      aria-pressed={!live.rules.some(({ id }) => id === chosenId)}
      onclick={() => (chosenId = null)}
    >
      <span class="mark"><Bell /></span>
      <span class="name">All alerts</span>
    </button>
  </li>
  {#each live.rules as rule (rule.id)}
    <li>
      <button
        type="button"
        class="choose"
        aria-pressed={rule.id === chosenId}
        onclick={() => (chosenId = rule.id)}
      >
        <span class="mark dot" style:color={live.colourOf(rule.id)}></span>
        <span class="name">{rule.name}</span>
        {#if rule.error}
          <span class="detail error">{rule.error.message}</span>
        {:else}
          <span class="detail" title="Lag: {count(rule.lag, 'event')}">
            {count(rule.count, 'alert')} · {progress(rule)}
          </span>
        {/if}
      </button>
      {#if live.canEdit}
        <Button
          size="sm"
          variant="ghost"
          icon={Pencil}
          label="Edit {rule.name}"
          onclick={() => onedit(rule)}
        />
        <Button
          size="sm"
          variant="ghost"
          icon={Trash}
          label="Delete {rule.name}"
          onclick={() => remove(rule)}
        />
      {/if}
    </li>
  {/each}
</ul>

<style>
  ul {
    flex: 1;
    min-height: 0;
    margin: 0;
    padding: 0.375rem;
    overflow: auto;
    list-style: none;
  }

  li {
    display: flex;
    align-items: center;
    margin-bottom: 0.125rem;
    padding-right: var(--space-1);
    border-radius: var(--radius);
  }

  li:hover {
    background: var(--bg-subtle);
  }

  li:has([aria-pressed='true']) {
    background: var(--accent-soft);
  }

  .choose {
    display: grid;
    flex: 1;
    grid-template-columns: 1rem minmax(0, 1fr);
    align-items: center;
    column-gap: var(--space-2);
    min-width: 0;
    padding: 0.375rem var(--space-2);
    border: 0;
    border-radius: var(--radius);
    background: none;
    text-align: start;
  }

  .mark {
    display: flex;
    justify-self: center;
    color: var(--text-muted);
  }

  .dot {
    width: 0.5rem;
    height: 0.5rem;
    border-radius: 0.125rem;
    background: currentColor;
  }

  .name,
  .detail {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  .name {
    font-weight: 500;
  }

  .detail {
    grid-column: 2;
    color: var(--text-muted);
    font-size: var(--text-xs);
    font-variant-numeric: tabular-nums;
  }

  .error {
    color: var(--danger);
  }
</style>
