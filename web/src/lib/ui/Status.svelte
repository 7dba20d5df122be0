<script lang="ts" module>
  export type StatusTone = 'muted' | 'busy' | 'success' | 'warning' | 'danger';
</script>

<script lang="ts">
  interface Props {
    label: string;
    /** Announced when it changes; the details, which change all the time, are not. */
    word: string;
    tone: StatusTone;
    details?: (string | null)[];
    title?: string | null;
  }

  let { label, word, tone, details = [], title }: Props = $props();
</script>

<p class="status" {title}>
  <span class={['word', tone]} role="status" aria-label={label}>{word}</span>
  {#each details.filter(Boolean) as detail, index (index)}<span>{detail}</span>{/each}
</p>

<style>
  .status {
    display: flex;
    align-items: center;
    min-height: 1.75rem;
    padding: 0 var(--space-1) 0 0.625rem;
    color: var(--text-muted);
    font-size: var(--text-xs);
    font-variant-numeric: tabular-nums;
    white-space: nowrap;
  }

  span + span::before {
    content: '·';
    margin: 0 0.375rem;
  }

  .word {
    color: var(--text);
    font-weight: 500;
  }

  .word::before {
    content: '';
    display: inline-block;
    width: 0.4375rem;
    height: 0.4375rem;
    margin: 0 0.375rem 0.0625rem 0;
    border-radius: 50%;
    background: var(--dot, var(--text-muted));
  }

  .busy {
    --dot: var(--accent-text);
  }

  .busy::before {
    animation: pulse 0.8s ease-in-out infinite alternate;
  }

  .success {
    --dot: var(--success);
  }

  .warning {
    --dot: var(--warning);
  }

  .danger {
    --dot: var(--danger);
  }

  @keyframes pulse {
    to {
      opacity: 0.3;
    }
  }
</style>
