<script lang="ts">
  import { inspectionOf } from '$lib/debugger/inspection.svelte';
  import type { FollowedRun } from '$lib/runs/followed-run.svelte';
  import Lazy from '$lib/ui/Lazy.svelte';
  import type { Plug } from '$lib/workspace/plugs';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import { ALL_RESULTS } from './all-results';
  import ChangelogView from './ChangelogView.svelte';
  import { differencesOf } from './differences';
  import NoRows from './NoRows.svelte';
  import Notices from './Notices.svelte';
  import ResultPicker from './ResultPicker.svelte';
  import RunMessages from './RunMessages.svelte';
  import TableView from './TableView.svelte';
  import UnlikeProduction from './UnlikeProduction.svelte';

  interface Props {
    workspace: Workspace;
    run: FollowedRun;
    tab: { id: string } & Partial<Plug>;
  }

  let { workspace, run, tab }: Props = $props();

  /** A run that ends sooner than this is read from its first row, not followed to its last. */
  const FOLLOW_AFTER_MS = 1500;

  const loadTrail = (): Promise<typeof import('$lib/debugger/TrailPanel.svelte')> =>
    import('$lib/debugger/TrailPanel.svelte');
  const loadWorkedAnswer = (): Promise<typeof import('./WorkedAnswer.svelte')> =>
    import('./WorkedAnswer.svelte');

  const { status, elapsedMs, trace, results, notices } = $derived(run.state);
  const { result, changelogLength: length } = $derived(workspace);
  const footnotes = $derived(
    notices.filter(({ unlike, ofPlan }) => !unlike && (!ofPlan || tab.id === 'plan')),
  );
  const showsAll = $derived(workspace.view.resultTab === ALL_RESULTS && results.length > 1);
  const differences = $derived(differencesOf(notices));
  const View = $derived(tab.id === 'table' ? TableView : ChangelogView);

  // It outlasts a run, so that a switch leaves the list open.
  let listsDifferences = $state(false);

  const follow = $derived(
    workspace.view.step !== null || (status === 'running' && elapsedMs > FOLLOW_AFTER_MS),
  );
  const inspection = $derived(inspectionOf(workspace));
  const traced = $derived(trace?.result === workspace.resultIndex);
  const causes = $derived(traced ? inspection.causesIn(null, tab.id === 'table') : undefined);
</script>

{#snippet empty()}<NoRows {workspace} run={run.state} />{/snippet}

<RunMessages {workspace} {run} />
{#if results.length > 1}<ResultPicker {workspace} {results} />{/if}
<div class="views">
  <div class="view" role="tabpanel" aria-label="Result" aria-busy={workspace.starting}>
    {#if tab.load}
      <Lazy load={tab.load} props={{ workspace }} />
    {:else if showsAll && workspace.ranFiddle}
      <Lazy load={loadWorkedAnswer} props={{ workspace, fiddle: workspace.ranFiddle, results }} />
    {:else if result}
      {#key result.table}<View {result} {length} {follow} {causes} {empty} />{/key}
    {:else}
      {@render empty()}
    {/if}
  </div>
  {#if inspection.trail}<Lazy quiet load={loadTrail} props={{ workspace }} />{/if}
</div>
{#if footnotes.length > 0}<Notices {workspace} notices={footnotes} />{/if}
{#if differences.length > 0}<UnlikeProduction
    {workspace}
    {differences}
    bind:open={listsDifferences}
  />{/if}

<style>
  .views,
  .view {
    display: flex;
    flex: 1 1 0;
    min-width: 0;
    min-height: var(--least-result-height, 0);
  }

  .view {
    flex-direction: column;
  }

  @container workspace (width < 44rem) {
    .views {
      flex-direction: column;
    }
  }

  /* A phone scrolls as a whole, so a view can ask for all the height that it needs. */
  @container workspace (width < 30rem) {
    .views,
    .view:has(> :global(.grows)) {
      flex: 1 0 auto;
    }
  }
</style>
