<script lang="ts">
  import Columns2 from '@lucide/svelte/icons/columns-2';
  import Pin from '@lucide/svelte/icons/pin';
  import { choiceOf, type Fiddle } from '@streamfiddle/core/fiddles';
  import { ChangelogTable, type ResultState } from '@streamfiddle/core/runs';
  import { selectedPart } from '@streamfiddle/sql';
  import NoRows from '$lib/results/NoRows.svelte';
  import { ranMode } from '$lib/results/ran-mode';
  import { tableAsOf } from '$lib/results/table-as-of';
  import Button from '$lib/ui/Button.svelte';
  import Callout from '$lib/ui/Callout.svelte';
  import EmptyState from '$lib/ui/EmptyState.svelte';
  import Prose from '$lib/ui/Prose.svelte';
  import Segmented from '$lib/ui/Segmented.svelte';
  import ViewOptions from '$lib/ui/ViewOptions.svelte';
  import { comparisonOf, versionLabel } from '$lib/versions/switching';
  import VersionWait from '$lib/versions/VersionWait.svelte';
  import type { Workspace } from '$lib/workspace/workspace.svelte';
  import { caveatOf } from './caveats';
  import { findUnmatched, type ComparedRow } from './differences';
  import { planLines } from './plan-lines';
  import PlanDifference from './PlanDifference.svelte';
  import { sameInput } from './same-input';
  import Side from './Side.svelte';
  import { VariantRun } from './variant-run.svelte';
  import { variantsOf, versionVariants } from './variants';
  import VersionFindings from './VersionFindings.svelte';

  let { workspace }: { workspace: Workspace } = $props();

  const PINNED = 'The pinned result';
  const FORMS = [
    { value: 'table', label: 'Tables' },
    { value: 'changelog', label: 'Changelogs' },
    { value: 'plan', label: 'Plans' },
  ] as const;
  /** Below this, in pixels, the sides stand one above the other. */
  const NARROW = 480;

  const variantRun = new VariantRun();
  let width = $state(NARROW);

  const chosen = $derived(comparisonOf(workspace));
  const run = $derived(workspace.run?.state);
  const index = $derived(workspace.resultIndex);
  const selection = $derived(run?.selection);
  const part = $derived(run?.part ?? undefined);
  const ran = $derived(workspace.ranFiddle && selectedPart(workspace.ranFiddle, selection));
  const mode = $derived(run && ranMode(run, index));
  const variants = $derived(
    ran ? [...(workspace.result ? variantsOf(ran, mode) : []), ...versionVariants(ran)] : [],
  );
  const choices = $derived([
    ...(workspace.pinned && workspace.result ? [PINNED] : []),
    ...variants.map(({ label }) => label),
  ]);
  const choice = $derived(choices.find((label) => label === (chosen.picked ?? PINNED)) ?? '');
  const variant = $derived(variants.find(({ label }) => label === choice));
  const byVersion = $derived(variant?.varies === 'flink');
  // A pinned result has no plan.
  const forms = $derived(FORMS.filter(({ value }) => value !== 'plan' || choice !== PINNED));
  const form = $derived(forms.find(({ value }) => value === chosen.form)?.value ?? 'table');
  const ourLabel = $derived(byVersion && ran ? versionLabel(choiceOf(ran, 'flink')) : 'This run');

  const input = $derived(run && ran && variant && sameInput(run, ran, index, variant.varies));
  const obstacle = $derived(input && 'reason' in input ? input.reason : null);
  const given = $derived(input && 'data' in input ? input : null);
  const [data, open] = $derived([given?.data, given?.open ?? false]);
  // As text, so that a step which brings no new row does not start the variant again.
  const dataText = $derived(data && JSON.stringify(data));
  const fiddle = $derived.by((): Fiddle | null => {
    if (!variant || !dataText) return null;
    const keepOpen = open && variant.varies !== 'mode';
    return { ...variant.fiddle, data: JSON.parse(dataText) as Fiddle['data'], keepOpen };
  });
  // Tracing changes a plan, so another version's run is traced as this one is.
  const trace = $derived(byVersion && workspace.result ? (run?.trace?.result ?? false) : undefined);
  $effect(() => (fiddle ? variantRun.start(fiddle, { trace, part }) : undefined));

  const theirRun = $derived(variantRun.run?.state);
  const other = $derived(choice === PINNED ? workspace.pinned : theirRun?.results[index]);
  const problem = $derived.by(() => {
    const alike =
      variant?.varies === 'mode' && mode && theirRun && ranMode(theirRun, index) === mode;
    if (alike) return `The script holds this query to ${mode} mode.`;
    // Rows before a later statement's failure can still be compared.
    if (byVersion && other) return variantRun.obstacle;
    return (
      variantRun.problem ?? (theirRun?.ended && !other ? 'It ended before this result.' : null)
    );
  });
  const compared = $derived(workspace.result && other && !problem);

  const ours = $derived(rowsOf(workspace.result, given?.changes));
  const theirs = $derived(rowsOf(other));
  const onlyOurs = $derived(findUnmatched(ours, theirs));
  const onlyTheirs = $derived(findUnmatched(theirs, ours));
  const differ = $derived(onlyOurs.includes(true) || onlyTheirs.includes(true));
  const unfinished = $derived(run?.ended === false || theirRun?.ended === false);
  const brief = $derived(width < NARROW && differ);
  const caveat = $derived.by(() => {
    if (!run || !ran) return null;
    if (fiddle) return caveatOf({ ours: run, theirs: theirRun, fiddle, open });
    const own = sameInput(run, ran, index, 'mode');
    return 'data' in own && own.data === ran.data
      ? null
      : 'Rows were generated for this run or sent to it, so the pinned one may have read others.';
  });

  const otherResults = $derived(
    (run?.results ?? []).flatMap((_, at) => {
      const same = at !== index && run && ran && sameInput(run, ran, at, 'flink');
      return same && 'data' in same && same.data === ran?.data ? [at] : [];
    }),
  );

  function rowsOf(result: ResultState | null | undefined, changes = Infinity): ComparedRow[] {
    if (!result) return [];
    const length = Math.min(changes, result.changelog.length);
    return form === 'changelog'
      ? result.changelog.slice(0, length)
      : tableAsOf(result, length).rows();
  }

  function pin(): void {
    const { result } = workspace;
    // A running result's table goes on changing, so the pinned one gets its own.
    if (result) workspace.pinned = { ...result, table: new ChangelogTable(result.key) };
    for (const change of result?.changelog ?? []) workspace.pinned?.table.apply(change);
    chosen.picked = PINNED;
  }
</script>

{#snippet failure(label: string, message: string)}
  <EmptyState title={byVersion ? `It fails on ${label}` : 'This variant does not run'}>
    <Prose text={message} />
  </EmptyState>
{/snippet}

{#if workspace.result || run?.error}
  <ViewOptions>
    <label>
      Compare with
      <select
        value={choice}
        onchange={({ currentTarget }) => (chosen.picked = currentTarget.value)}
      >
        <option value="" disabled>Choose a variant</option>
        {#each choices as label (label)}<option>{label}</option>{/each}
      </select>
    </label>
    <Segmented
      label="What to compare"
      size="sm"
      options={forms}
      value={form}
      onchange={(value) => (chosen.form = value)}
    />
    <Button size="sm" variant="ghost" icon={Pin} disabled={!workspace.result} onclick={pin}>
      Pin this result
    </Button>
    {#if compared && form !== 'plan' && !(byVersion && !unfinished)}
      <strong role="status">
        {differ ? 'They differ' : 'The same rows'}{unfinished ? ' so far' : ''}
      </strong>
    {/if}
  </ViewOptions>
  {#if choice === ''}
    <EmptyState icon={Columns2} title="Run the same input two ways">
      Choose the other mode, another watermark delay or another version of Flink. For any other
      change, pin this result, edit the SQL and run again.
    </EmptyState>
  {:else if obstacle}
    <EmptyState icon={Columns2} title="The two runs would not read the same rows">
      {obstacle}
    </EmptyState>
  {:else}
    {#if byVersion && run && theirRun && (!unfinished || (open && compared))}
      <VersionFindings
        ours={run}
        theirs={theirRun}
        {index}
        changes={given?.changes}
        others={otherResults}
      />
    {/if}
    {#if byVersion && other && theirRun?.error}
      <Callout flush tone="danger">{choice}: <Prose text={theirRun.error.message} /></Callout>
    {/if}
    {#if caveat && differ && compared}<Callout flush>{caveat}</Callout>{/if}
    {#if form === 'plan' && compared && run && theirRun}
      <PlanDifference
        labels={[ourLabel, choice]}
        ours={planLines(run, index)}
        theirs={planLines(theirRun, index)}
      />
    {:else}
      <div class="sides grows" bind:clientWidth={width}>
        <div>
          {#if workspace.result}
            <Side
              label={ourLabel}
              columns={workspace.result.columns}
              rows={ours}
              unmatched={compared ? onlyOurs : []}
              brief={brief && Boolean(compared)}
              mark="removed"
            />
          {:else}
            {@render failure(ourLabel, 'Its error stands above.')}
          {/if}
        </div>
        <div>
          {#if variantRun.obstacle}
            <EmptyState title="This variant does not run">{variantRun.obstacle}</EmptyState>
          {:else if theirRun?.status === 'finished' && !other && !workspace.result}
            <EmptyState title="It runs on {choice}">No statement gives rows.</EmptyState>
          {:else if problem}
            {@render failure(choice, problem)}
          {:else if other}
            <Side
              label={choice}
              columns={other.columns}
              rows={theirs}
              unmatched={compared ? onlyTheirs : []}
              brief={brief && Boolean(compared)}
              mark="added"
            />
          {:else}
            <VersionWait flink={fiddle?.flink}>
              <EmptyState busy title="Running the variant" />
            </VersionWait>
          {/if}
        </div>
      </div>
    {/if}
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
