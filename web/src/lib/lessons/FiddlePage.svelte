<script lang="ts">
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import RotateCcw from '@lucide/svelte/icons/rotate-ccw';
  import type { Attempt } from '@streamfiddle/teaching/exercises';
  import type { PageView } from '@streamfiddle/teaching/lessons';
  import type { Snippet } from 'svelte';
  import Button from '$lib/ui/Button.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import Aside from './Aside.svelte';
  import type { Checker } from './checker.svelte';
  import Hints from './Hints.svelte';
  import LessonText from './LessonText.svelte';
  import PageLayout from './PageLayout.svelte';
  import type { Pager } from './pager';
  import Solution from './Solution.svelte';
  import VerdictView from './VerdictView.svelte';

  interface Props {
    /** Any page but a prediction. */
    page: PageView;
    pager?: Pager | undefined;
    workspace?: Workspace | undefined;
    /** Without one, the page is only shown. */
    checker?: Checker | undefined;
    explanationHtml?: string | undefined;
    solution?: Attempt | undefined;
    work: Snippet;
    children?: Snippet;
    finish?: Snippet | undefined;
  }

  let { page, pager, workspace, checker, explanationHtml, solution, ...parts }: Props = $props();

  function check(): void {
    if (page.task && workspace) void checker?.check(workspace.fiddle);
  }

  function checkOnShortcut(event: KeyboardEvent): void {
    if (event.key !== 'Enter' || !event.altKey || !page.task) return;
    event.preventDefault();
    event.stopPropagation();
    check();
  }

  async function startAgain(): Promise<void> {
    const words = { did: 'started the page again', toast: 'The page is as it began.' };
    if (page.fiddle) await workspace?.replace(page.fiddle, words);
  }
</script>

<svelte:window onkeydowncapture={checkOnShortcut} />

{#snippet buttons()}
  {#if page.task}
    <Button
      variant="primary"
      icon={CircleCheck}
      title="Check your answer (Alt+Enter)"
      aria-keyshortcuts="Alt+Enter"
      disabled={!workspace}
      onclick={check}
    >
      Check
    </Button>
  {/if}
  {#if page.fiddle}
    <Button
      variant="ghost"
      icon={RotateCcw}
      label="Start this page again"
      disabled={!workspace}
      onclick={startAgain}
    />
  {/if}
{/snippet}

<PageLayout
  {page}
  {pager}
  starting={workspace?.starting}
  work={parts.work}
  finish={parts.finish}
  actions={checker && buttons}
>
  {#if page.task && checker}<Hints hintsHtml={page.task.hintsHtml} />{/if}
  {#if solution}
    <Aside title="Solution" tone="accent" announce>
      <Solution {page} {solution} />
    </Aside>
  {/if}
  {#if explanationHtml}
    <Aside title="Why it works" tone="success" announce={checker?.verdict?.passed}>
      <LessonText html={explanationHtml} />
    </Aside>
  {/if}
  {@render parts.children?.()}

  {#snippet pinned()}
    {#if page.task && checker}<VerdictView
        {checker}
        original={page.fiddle}
        fiddle={workspace?.fiddle}
      />{/if}
  {/snippet}
</PageLayout>
