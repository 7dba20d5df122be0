<script lang="ts">
  import { FiddleDocument } from '@streamfiddle/document';
  import type { Outcome, PageView } from '@streamfiddle/teaching/lessons';
  import { onDestroy, onMount, untrack, type Snippet } from 'svelte';
  import { api } from '$lib/api/client';
  import { toast } from '$lib/ui/toasts.svelte';
  import WorkspaceView from '$lib/workspace/Workspace.svelte';
  import { Workspace } from '$lib/workspace/workspace.svelte';
  import { lastLearnerToken } from '$lib/workshops/seats';
  import { Checker } from './checker.svelte';
  import FiddlePage from './FiddlePage.svelte';
  import { dressFor, type Pager } from './pager';
  import { pageApiPath } from './paths';
  import PredictionPage from './PredictionPage.svelte';
  import type { Progress } from './progress.svelte';
  import { Shelf } from './shelf.svelte';

  interface Props {
    /** Fixed for the component's life, as are `path` and `progress`. */
    page: PageView;
    /** The page's path in the API. */
    path: string;
    progress: Progress;
    pager?: Pager;
    finish?: Snippet;
  }

  let { pager, finish, ...fixed }: Props = $props();

  const { page, path, progress } = untrack(() => ({ ...fixed }));
  const record = $derived(progress.pages[page.id]);

  const begun = page.fiddle && (progress.draft(page.id) ?? page.fiddle);
  const workspace = begun ? new Workspace({ doc: FiddleDocument.from(begun).doc }) : undefined;
  if (workspace) dressFor(page, workspace);
  onDestroy(() => workspace?.close());

  const checker = new Checker({
    path: `${path}/attempts`,
    onPass: ({ explanationHtml }) => progress.record(page.id, { done: true, explanationHtml }),
  });

  /** The server holds an answer back from a class that is voting on it, and never from its author. */
  function askOutcome(): Promise<Outcome> {
    const own = new Shelf().lessons.find(({ id }) => path === pageApiPath(id, page.id));
    return api.get(`${path}/outcome`, { token: own?.token ?? lastLearnerToken() });
  }

  onMount(() => {
    if (page.kind === 'text' || page.kind === 'fiddle') progress.record(page.id, { done: true });
  });

  // An untouched page keeps no draft, so that a corrected lesson reaches those who only read it.
  const untouched = workspace?.fiddle;
  let warned = false;
  $effect(() => {
    const fiddle = workspace?.fiddle;
    if (!fiddle || fiddle === untouched || progress.keepDraft(page.id, fiddle) || warned) return;
    warned = true;
    untrack(() =>
      toast('This browser is not keeping your work for a later visit.', { tone: 'danger' }),
    );
  });
</script>

{#snippet work()}
  {#if workspace}<WorkspaceView {workspace} />{/if}
{/snippet}

{#if page.kind === 'prediction'}
  <PredictionPage
    {page}
    {pager}
    {path}
    {askOutcome}
    {finish}
    chosen={record?.guess}
    answered={record?.guess !== undefined}
    onchoose={(guess) => progress.record(page.id, { done: true, guess })}
    fiddle={work}
  />
{:else}
  <FiddlePage
    {page}
    {pager}
    {workspace}
    {checker}
    {work}
    {finish}
    explanationHtml={record?.explanationHtml}
  />
{/if}
