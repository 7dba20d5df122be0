<script lang="ts">
  import { MASK } from '@streamfiddle/sql/secrets';
  import type { Attachment } from 'svelte/attachments';

  let { label, text }: { label: string; text: string } = $props();

  const parts = $derived(text.trimEnd().split(MASK));

  /** What is around the first mask is what most needs reading. */
  const showFirstMask: Attachment<HTMLElement> = (box) => {
    const frame = requestAnimationFrame(() => {
      const mark = box.querySelector('mark');
      if (mark) box.scrollTop = mark.offsetTop - box.clientHeight / 2;
    });
    return () => cancelAnimationFrame(frame);
  };
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex (what scrolls must take the focus) -->
<div class="mono" role="group" aria-label={label} tabindex="0" {@attach showFirstMask}>
  {#each parts as part, index (index)}{#if index > 0}<mark>{MASK}</mark>{/if}{part}{/each}
</div>

<style>
  div {
    position: relative;
    max-height: 11rem;
    margin: var(--space-1) 0 var(--space-2);
    padding: var(--space-2);
    overflow: auto;
    border: 1px solid var(--border);
    border-radius: var(--radius);
    background: var(--bg-subtle);
    font-size: var(--text-xs);
    white-space: pre-wrap;
    overflow-wrap: anywhere;
  }

  mark {
    padding: 0 0.125rem;
    border-radius: 0.1875rem;
    background: var(--success-soft);
    box-shadow: 0 0 0 1px var(--success);
    color: var(--success);
  }
</style>
