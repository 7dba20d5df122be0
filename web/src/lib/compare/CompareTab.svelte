<script lang="ts">
  import Columns2 from '@lucide/svelte/icons/columns-2';
  import Pin from '@lucide/svelte/icons/pin';
  import type { Fiddle } from '@streamfiddle/core/fiddles';
  import { ChangelogTable, type ResultState } from '@streamfiddle/core/runs';
  import { messageOf } from '$lib/api/client';
  import NoRows from '$lib/results/NoRows.svelte';
  import { tableAsOf } from '$lib/results/table-as-of';
  import { FollowedRun } from '$lib/runs/followed-run.svelte';
  import Button from '$lib/ui/Button.svelte';
  import Callout from '$lib/ui/Callout.svelte';
  import EmptyState from '$lib/ui/EmptyState.svelte';
  import Segmented from '$lib/ui/Segmented.svelte';
  import ViewOptions from '$lib/ui/ViewOptions.svelte';
  import { runRequest } from '$lib/workspace/run-request';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import { findUnmatched, type ComparedRow } from './differences';
  import Side from './Side.svelte';
  import { variantsOf } from './variants';

  let { workspace }: { workspace: Workspace } = $props();

  const PINNED = 'The pinned result';
  /** A variant has no Stop button, so an endless one is cut short. */
  const VARIANT_SECONDS = 30;
  const FORMS = [
    { value: 'table', label: 'Tables' },
    { value: 'changelog', label: 'Changelogs' },
  ] as const;

  let picked = $state<string | null>(null);
  let form = $state<'table' | 'changelog'>('table');
  let variantRun = $state.raw<FollowedRun | null>(null);
  let refusal = $state<string | null>(null);

  const run = $derived(workspace.run?.state);
  const ranFiddle = $derived(workspace.ranFiddle);
  const variants = $derived(ranFiddle ? variantsOf(ranFiddle) : []);
  const choices = $derived([
    ...(workspace.pinned ? [PINNED] : []),
    ...variants.map(({ label }) => label),
  ]);
  const choice = $derived(choices.find((label) => label === (picked ?? PINNED)) ?? '');
  const variant = $derived(variants.find(({ label }) => label === choice)?.fiddle);
  const other = $derived(
    choice === PINNED ? workspace.pinned : variantRun?.state.results[workspace.resultIndex],
  );
  const problem = $derived(refusal ?? variantRun?.state.error?.message ?? variantRun?.lost);

  const ours = $derived(rowsOf(workspace.result));
  const theirs = $derived(rowsOf(other));
  const onlyOurs = $derived(findUnmatched(ours, theirs));
  const onlyTheirs = $derived(findUnmatched(theirs, ours));
  const caveat = $derived.by(() => {
    if (
      run?.tables.some(
        ({ name, connector }) =>
          /^(datagen|faker)$/.test(connector ?? '') && !ranFiddle?.data[name],
      )
    ) {
      return 'A generator can give each run other rows. Freeze them in the Data tab to compare like with like.';
    }
    return variant && run?.trace?.steps.some(({ sent }) => sent)
      ? 'Events that were sent reached this run only.'
      : null;
  });

  function rowsOf(result: ResultState | null | undefined): ComparedRow[] {
    if (!result) return [];
    return form === 'changelog'
      ? result.changelog
      : tableAsOf(result, result.changelog.length).rows();
  }

  /** Returns the way to stop it. */
  function runVariant(fiddle: Fiddle): () => void {
    const request = {
      ...runRequest(fiddle, {}),
      explain: false,
      limits: { seconds: VARIANT_SECONDS },
    };
    let wanted = true;
    const started = FollowedRun.start(request);
    started.then(
      (followed) => wanted && (variantRun = followed),
      (error: unknown) => wanted && (refusal = messageOf(error)),
    );
    return () => {
      wanted = false;
      variantRun = refusal = null;
      // If this fails, the time limit ends it.
      started
        .then((followed) => {
          followed.close();
          return followed.state.ended ? undefined : followed.stop();
        })
        .catch(() => undefined);
    };
  }

  $effect(() => variant && runVariant(variant));

  function pin(): void {
    const { result } = workspace;
    // A running result's table goes on changing, so the pinned one gets its own.
    if (result) workspace.pinned = { ...result, table: new ChangelogTable(result.key) };
    for (const change of result?.changelog ?? []) workspace.pinned?.table.apply(change);
    picked = PINNED;
  }
</script>

{#if workspace.result}
  <ViewOptions>
    <label>
      Compare with
      <select value={choice} onchange={({ currentTarget }) => (picked = currentTarget.value)}>
        <option value="" disabled>Choose a variant</option>
        {#each choices as label (label)}<option>{label}</option>{/each}
      </select>
    </label>
    <Segmented
      label="What to compare"
      size="sm"
      options={FORMS}
      value={form}
      onchange={(value) => (form = value)}
    />
    <Button size="sm" variant="ghost" icon={Pin} onclick={pin}>Pin this result</Button>
    {#if other}
      <strong role="status">
        {onlyOurs.includes(true) || onlyTheirs.includes(true)
          ? 'They differ'
          : 'The same rows'}{variantRun && !variantRun.state.ended ? ' so far' : ''}
      </strong>
    {/if}
  </ViewOptions>
  {#if choice === ''}
    <EmptyState icon={Columns2} title="Run the same input two ways">
      Choose the other mode or another watermark delay. For any other change, pin this result, edit
      the SQL and run again.
    </EmptyState>
  {:else}
    {#if caveat}<Callout flush>{caveat}</Callout>{/if}
    <div class="sides grows">
      <div>
        <Side
          label="This run"
          columns={workspace.result.columns}
          rows={ours}
          unmatched={other && !problem ? onlyOurs : []}
          mark="removed"
        />
      </div>
      <div>
        {#if problem}
          <EmptyState title="This variant does not run">{problem}</EmptyState>
        {:else if other}
          <Side
            label={choice}
            columns={other.columns}
            rows={theirs}
            unmatched={onlyTheirs}
            mark="added"
          />
        {:else}
          <EmptyState busy title="Running the variant" />
        {/if}
      </div>
    </div>
  {/if}
{:else if run}
  <NoRows {workspace} {run} />
{/if}

<style>
  strong {
    margin-left: auto;
  }

  .sides {
    display: grid;
    flex: 1;
    grid-template: minmax(0, 1fr) / repeat(2, minmax(0, 1fr));
    min-height: 0;
  }

  .sides > div {
    display: flex;
    flex-direction: column;
  }

  .sides > div + div {
    border-left: 1px solid var(--border);
  }

  .sides :global(table) {
    min-width: 100%;
  }

  /* Half of a phone would hide the values that differ. */
  @container workspace (width < 30rem) {
    .sides {
      display: block;
      flex: none;
    }

    .sides > div {
      max-height: 16rem;
    }

    .sides > div + div {
      border-top: 1px solid var(--border);
      border-left: 0;
    }
  }
</style>
