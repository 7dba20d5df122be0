<script lang="ts">
  import History from '@lucide/svelte/icons/history';
  import type { DeletedRule, RulePreset } from '@streamfiddle/core/rules';
  import { onMount } from 'svelte';
  import { formatWhen } from '$lib/share/when';
  import { attempt } from '$lib/ui/attempt';
  import Menu from '$lib/ui/Menu.svelte';
  import type { LiveRules } from './live-rules.svelte';
  import type { RuleFields } from './rule-form.svelte';

  /** What a new rule can be made from: the example's presets, and the room's deleted rules. */
  interface Props {
    live: LiveRules;
    presets: RulePreset[];
    sql: string;
    onpick: (fields: Partial<RuleFields>) => void;
  }

  let { live, presets, sql, onpick }: Props = $props();

  let deleted = $state.raw<DeletedRule[]>([]);
  onMount(() => void attempt(live.deletedRules().then((found) => (deleted = found))));
</script>

{#if presets.length > 0}
  <div class="presets" role="group" aria-label="Presets">
    {#each presets as preset (preset.name)}
      <button type="button" aria-pressed={preset.sql === sql} onclick={() => onpick(preset)}>
        <strong>{preset.name}</strong>
        <span class="muted">{preset.about}</span>
      </button>
    {/each}
  </div>
{/if}
{#if deleted.length > 0}
  <div>
    <Menu
      size="sm"
      icon={History}
      label="Deleted rules"
      items={deleted.map((rule) => ({
        label: rule.name,
        detail: formatWhen(rule.deletedAt),
        onselect: () => onpick(rule),
      }))}
    />
  </div>
{/if}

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
</style>
