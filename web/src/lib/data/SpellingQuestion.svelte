<!-- Asks what a date or a number that can be read in two ways is meant to be. -->
<script lang="ts">
  import { quoted } from '@streamfiddle/table-data/cells';
  import type { Question, Spellings } from '@streamfiddle/table-data/reading';
  import Button from '$lib/ui/Button.svelte';
  import Callout from '$lib/ui/Callout.svelte';

  interface Props {
    question: Question;
    chosen?: Spellings;
    onanswer: (answer: Spellings) => void;
  }

  let { question, chosen = {}, onanswer }: Props = $props();

  const LABELS: Record<string, string | undefined> = {
    'day-first': 'Day first',
    'month-first': 'Month first',
  };

  const answer = $derived(chosen[question.option]);
</script>

<Callout tone={answer ? 'info' : 'warning'}>
  Does {quoted(question.written)} mean {Object.values(question.readings).join(' or ')}?
  {#snippet actions()}
    {#each Object.entries(question.readings) as [value, reading] (value)}
      <Button
        size="sm"
        pressed={answer && answer === value}
        onclick={() => onanswer({ [question.option]: value })}
      >
        {LABELS[value] ?? reading}
      </Button>
    {/each}
  {/snippet}
</Callout>
