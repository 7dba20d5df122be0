<script lang="ts">
  import type { Explanation } from '@streamfiddle/core/validation';
  import type { Fiddle } from '@streamfiddle/core/fiddles';
  import type { JobState } from '@streamfiddle/core/runs';
  import { api, messageOf } from '$lib/api/client';
  import Button from '$lib/ui/Button.svelte';
  import Callout from '$lib/ui/Callout.svelte';
  import Spinner from '$lib/ui/Spinner.svelte';

  interface Props {
    job: JobState;
    /** What the job ran; null where that is not known. */
    fiddle: Fiddle | null;
    traced: boolean;
  }

  let { job, fiddle, traced }: Props = $props();

  // It costs a second planning, so Flink is asked only once someone opens it.
  let asked = $state.raw<Promise<Explanation> | null>(null);

  const logged = $derived(job.explain === null ? null : { text: job.explain, advice: job.advice });

  function ask(): void {
    const sources = job.operators.filter(({ kind }) => kind === 'source');
    const changelogModes = Object.fromEntries(
      sources.map((it) => [it.table ?? '', it.changelogMode]),
    );
    const { statement } = job;
    asked = api.post('/api/explanations', { ...fiddle, statement, traced, changelogModes });
  }
</script>

{#snippet explanation({ text, advice }: Explanation)}
  {#each advice as { level, text: says }, index (index)}
    <Callout tone={level === 'warning' ? 'warning' : 'info'}>
      <strong>Flink’s {level}:</strong>
      {says}
    </Callout>
  {/each}
  {#if text === null}
    <p class="muted">Flink has no EXPLAIN for this statement.</p>
  {:else}
    <!-- svelte-ignore a11y_no_noninteractive_tabindex (what scrolls must take the focus) -->
    <pre tabindex="0">{text}</pre>
  {/if}
{/snippet}

{#if logged || (fiddle && job.statement)}
  <details ontoggle={({ currentTarget }) => currentTarget.open && !logged && !asked && ask()}>
    <summary>Flink’s EXPLAIN and advice</summary>
    <div class="answer">
      {#if logged}
        {@render explanation(logged)}
      {:else if asked}
        {#await asked}
          <p class="muted" role="status"><Spinner /> Asking Flink…</p>
        {:then answer}
          {@render explanation(answer)}
        {:catch error}
          <Callout tone="warning">
            {messageOf(error)}
            <Button onclick={ask}>Try again</Button>
          </Callout>
        {/await}
      {/if}
    </div>
  </details>
{/if}

<style>
  summary {
    color: var(--text-muted);
    font-weight: 500;
  }

  .answer {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-2);
    margin-top: var(--space-2);
  }

  pre {
    margin: 0;
    overflow-x: auto;
    padding: var(--space-3);
    border-radius: var(--radius);
    background: var(--bg-subtle);
    font-size: var(--text-xs);
  }
</style>
