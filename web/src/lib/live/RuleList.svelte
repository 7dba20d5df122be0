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
  import { ruleProgress } from './rule-progress';

  interface Props {
    live: LiveRules;
    /** Null shows all the alerts. */
    chosenId: string | null;
    onedit: (rule: Rule | 'new') => void;
  }

  let { live, chosenId = $bindable(), onedit }: Props = $props();

  /** A bin that has just slid under the pointer must not take a click meant for another. */
  const SHIFT_MS = 600;

  let shifting = $state(false);
  let listed: string[] = [];
  let settle: ReturnType<typeof setTimeout> | undefined;

  $effect.pre(() => {
    const ids = live.rules.map(({ id }) => id);
    const moved = ids.some((id, at) => at < listed.length && id !== listed[at]);
    listed = ids;
    if (!moved) return;
    shifting = true;
    clearTimeout(settle);
    settle = setTimeout(() => (shifting = false), SHIFT_MS);
  });

  function alertsOf(rule: Rule): string {
    const { alerts, orMore } = live.feed.count(rule);
    return orMore ? `${formatNumber(alerts)}+ alerts` : count(alerts, 'alert');
  }

  async function remove(rule: Rule): Promise<void> {
    const { name, sql, from } = rule;
    if (!(await attempt(live.deleteRule(rule)))) return;
    const run = (): void => void attempt(live.addRule({ name, sql, from }));
    toast(`Deleted “${name}”. Its SQL is kept under Add rule.`, {
      action: { label: 'Add it again', run },
    });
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
        {:else if rule.obstacle !== null}
          <span class="detail error">Cannot start. {rule.obstacle}</span>
        {:else}
          {const progress = $derived(
            ruleProgress(rule, live.stream?.eventsPerSecond ?? 0, live.offline),
          )}
          <span class="detail" title={progress.more}>
            {alertsOf(rule)} ·
            <span class={{ warning: progress.warns }}>{progress.words}</span>
          </span>
        {/if}
        {#if live.drafts.unsaved(rule) !== undefined}
          <span class="detail">Has edits that are not saved</span>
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
          disabled={shifting}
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
  .error {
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

  .warning {
    color: var(--warning);
    font-weight: 500;
  }
</style>
