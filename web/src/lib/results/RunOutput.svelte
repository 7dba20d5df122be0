<script lang="ts">
  import type { FollowedRun } from '$lib/runs/followed-run.svelte';
  import Lazy from '$lib/ui/Lazy.svelte';
  import type { Plug } from '$lib/workspace/plugs';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import type { Causes } from './causes';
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

  const { status, elapsedMs, trace, results, notices } = $derived(run.state);
  const { result, changelogLength: length } = $derived(workspace);
  const footnotes = $derived(notices.filter(({ unlike }) => !unlike));
  const differences = $derived(differencesOf(notices));
  const View = $derived(tab.id === 'table' ? TableView : ChangelogView);

  // It outlasts a run, so that a switch leaves the list open.
  let listsDifferences = $state(false);

  const follow = $derived(
    workspace.view.step !== null || (status === 'running' && elapsedMs > FOLLOW_AFTER_MS),
  );
  const causes = $derived.by((): Causes | undefined => {
    if (trace?.result !== workspace.resultIndex) return undefined;
    const { step } = workspace.view;
    return {
      steps: trace.steps,
      pointed: workspace.pointedStep ?? (step === null ? null : step - 1),
      point: (index) => (workspace.pointedStep = index),
      choose: (index) => (workspace.view.step = index + 1),
    };
  });
</script>

{#snippet empty()}<NoRows {workspace} run={run.state} />{/snippet}

<RunMessages {workspace} {run} />
{#if results.length > 1}<ResultPicker {workspace} {results} />{/if}
<div class="view" role="tabpanel" aria-label="Result" aria-busy={workspace.starting}>
  {#if tab.load}
    <Lazy load={tab.load} props={{ workspace }} />
  {:else if result}
    {#key result.table}<View {result} {length} {follow} {causes} {empty} />{/key}
  {:else}
    {@render empty()}
  {/if}
</div>
{#if footnotes.length > 0}<Notices {workspace} notices={footnotes} />{/if}
{#if differences.length > 0}<UnlikeProduction
    {workspace}
    {differences}
    bind:open={listsDifferences}
  />{/if}

<style>
  .view {
    display: flex;
    flex: 1 1 0;
    flex-direction: column;
    min-height: var(--least-result-height, 0);
  }

  /* A phone scrolls as a whole, so a view can ask for all the height that it needs. */
  @container workspace (width < 30rem) {
    .view:has(> :global(.grows)) {
      flex: 1 0 auto;
    }
  }
</style>
