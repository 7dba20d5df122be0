<script lang="ts">
  import type { PageView } from '@streamfiddle/teaching/lessons';
  import type { BoardPad } from '@streamfiddle/teaching/workshops';
  import { countLearners, countVoters, countWith } from './tally';
  import WorkMark from './WorkMark.svelte';

  let { page, pads }: { page: PageView; pads: BoardPad[] } = $props();

  const STATUSES = ['passed', 'working', 'stuck'] as const;
</script>

<p>
  {#if page.kind === 'exercise'}
    {#each STATUSES as status (status)}
      <WorkMark {status}>{countWith(pads, page.id, status)} {status}</WorkMark>
    {/each}
  {:else if page.kind === 'prediction'}
    <span class="muted">{countVoters(pads, page.id)} of {countLearners(pads)} have voted</span>
  {/if}
</p>

<style>
  p {
    display: flex;
    flex-wrap: wrap;
    gap: var(--space-1) var(--space-3);
    font-size: var(--text-sm);
  }
</style>
