<!-- What an import skipped, assumed or could not settle, each with the way to have it otherwise. -->
<script lang="ts">
  import type { ImportNotice, ImportOptions } from '@streamfiddle/table-data/imports';
  import { questionOf, type Question } from '@streamfiddle/table-data/reading';
  import Button from '$lib/ui/Button.svelte';
  import Callout from '$lib/ui/Callout.svelte';
  import SpellingQuestion from './SpellingQuestion.svelte';

  interface Props {
    notices: ImportNotice[];
    /** The rows go to a declared table. */
    typesFixed: boolean;
    choices: ImportOptions;
  }

  let { notices, typesFixed, choices = $bindable() }: Props = $props();

  /** The answer takes a question out of the notices, and it must still be possible to change it. */
  let answered = $state.raw<Question[]>([]);

  const questions = $derived.by(() => {
    const all = [...answered, ...notices.flatMap((notice) => questionOf(notice) ?? [])];
    return ['dates', 'decimal'].flatMap((kind) => all.find(({ option }) => option === kind) ?? []);
  });
  const overrides = $derived([
    ...(typesFixed ? [] : (choices.type ?? [])).map((each) =>
      each.replace(/:(?=[^:]*$)/, ' is read as '),
    ),
    ...(choices.rows === 'all' ? ['Every row is kept'] : []),
  ]);

  function retype(column: string, type: string): void {
    choices = { ...choices, type: [...(choices.type ?? []), `${column}:${type}`] };
  }
</script>

{#each questions as question (question.option)}
  <SpellingQuestion
    {question}
    chosen={choices}
    onanswer={(answer) => {
      answered = [...answered, question];
      choices = { ...choices, ...answer };
    }}
  />
{/each}
{#each notices.filter(({ option }) => !option) as notice, index (index)}
  {const { message, column, orType, badCells, skipped } = $derived(notice)}
  <Callout tone={badCells ? 'warning' : 'info'}>
    {message}
    {#if badCells}{badCells === 1 ? 'The cell is' : 'They are'} marked for you to mend.{/if}
    {#snippet actions()}
      {#if skipped}
        <Button size="sm" onclick={() => (choices = { ...choices, rows: 'all' })}>
          Keep every row
        </Button>
      {:else if orType && column !== undefined && !typesFixed}
        <Button size="sm" onclick={() => retype(column ?? '', orType ?? '')}>
          Make it {orType}
        </Button>
      {/if}
    {/snippet}
  </Callout>
{/each}
{#if overrides.length > 0}
  <Callout>
    {overrides.join('. ')}.
    {#snippet actions()}
      <Button
        size="sm"
        onclick={() => (choices = { ...choices, type: undefined, rows: undefined })}
      >
        Undo
      </Button>
    {/snippet}
  </Callout>
{/if}
