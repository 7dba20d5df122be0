<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import type { Outcome, PageView, Question } from '@streamfiddle/teaching/lessons';
  import type { Snippet } from 'svelte';
  import { api, messageOf } from '$lib/api/client';
  import Button from '$lib/ui/Button.svelte';
  import EmptyState from '$lib/ui/EmptyState.svelte';
  import Aside from './Aside.svelte';
  import Choices from './Choices.svelte';
  import LessonText from './LessonText.svelte';
  import PageLayout from './PageLayout.svelte';
  import type { Pager } from './pager';
  import RunSoFar from './RunSoFar.svelte';

  interface Props {
    page: PageView;
    pager?: Pager | undefined;
    /** The page's path in the API. */
    path: string;
    /** Asked once the page is answered. */
    askOutcome: () => Promise<Outcome>;
    chosen?: number | undefined;
    /** Whether the real run's answer is shown. */
    answered: boolean;
    tally?: number[] | undefined;
    onchoose?: ((choice: number) => void) | undefined;
    /** The fiddle, for trying out once the question is answered. */
    fiddle?: Snippet | undefined;
    children?: Snippet;
    finish?: Snippet | undefined;
  }

  let { page, pager, path, askOutcome, chosen, answered, tally, onchoose, ...parts }: Props =
    $props();

  let question = $state.raw<Question | null>(null);
  let known = $state.raw<Outcome | null>(null);
  let failure = $state<string | null>(null);
  let trying = $state(false);

  const outcome = $derived(answered ? known : null);
  const title = $derived.by(() => {
    if (chosen === undefined) return 'What Flink did';
    return chosen === outcome?.choice ? 'You were right' : 'Not quite';
  });

  $effect(() => {
    if (failure !== null) return;
    const fail = (error: unknown): void => void (failure = messageOf(error));
    if (!question) api.get<Question>(`${path}/question`).then((body) => (question = body), fail);
    else if (answered && !known) askOutcome().then((body) => (known = body), fail);
  });
</script>

{#snippet tryIt()}
  <Button icon={Play} pressed={trying} disabled={!answered} onclick={() => (trying = !trying)}>
    Try it yourself
  </Button>
{/snippet}

<PageLayout
  {page}
  {pager}
  finish={parts.finish}
  actions={parts.fiddle && tryIt}
  workFirst={!trying}
>
  <Choices
    choicesHtml={page.choicesHtml}
    {chosen}
    {outcome}
    {tally}
    onchoose={answered ? undefined : onchoose}
  />
  {#if outcome}
    <Aside {title} tone={chosen === outcome.choice ? 'success' : 'accent'} announce>
      <LessonText html={outcome.explanationHtml} />
    </Aside>
  {/if}
  {@render parts.children?.()}

  {#snippet work()}
    {#if trying && answered && parts.fiddle}
      {@render parts.fiddle()}
    {:else if failure !== null}
      <EmptyState title={question ? 'No answer yet' : 'The run did not come'}>
        <p>{failure}</p>
        <Button onclick={() => (failure = null)}>Try again</Button>
      </EmptyState>
    {:else if question && page.fiddle}
      <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls, so the keyboard must reach it) -->
      <section aria-label="The question's run" tabindex="0">
        <RunSoFar fiddle={page.fiddle} {question} {outcome} />
      </section>
    {:else}
      <EmptyState busy title="Running the query up to this event" />
    {/if}
  {/snippet}
</PageLayout>

<style>
  section {
    flex: 1;
    padding: var(--work-padding, var(--space-5));
    overflow: auto;
  }
</style>
