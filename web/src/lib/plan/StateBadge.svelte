<script lang="ts">
  import type { StateClass } from '@streamfiddle/insight/plan';

  let { state }: { state: StateClass } = $props();

  const NAMES: Record<StateClass, string> = {
    stateless: 'stateless',
    'time-bounded': 'state bounded by time',
    fixed: 'state of fixed size',
    growing: 'state grows for ever',
    batch: 'state until input ends',
    unknown: 'keeps state',
  };
</script>

<span class={state}>{NAMES[state]}</span>

<style>
  span {
    color: var(--text-muted);
    font-size: var(--text-xs);
    white-space: nowrap;
  }

  .time-bounded,
  .fixed {
    color: var(--success);
    font-weight: 500;
  }

  .growing {
    color: var(--warning);
    font-weight: 500;
  }
</style>
