<script lang="ts">
  import type { RunState } from '@streamfiddle/core/runs';
  import Callout from '$lib/ui/Callout.svelte';
  import { differingAspects, typesOf } from './version-findings';

  interface Props {
    ours: RunState;
    theirs: RunState;
    index: number;
    changes: number | undefined;
    /** The other results that are made from the same input in both runs. */
    others: number[];
  }

  /** Says in a line or two what differs between two versions' runs. */
  let { ours, theirs, index, changes, others }: Props = $props();

  const NAMES = {
    errors: 'errors',
    types: 'column types',
    rows: 'final rows',
    changelog: 'changelog',
    plan: 'plan',
  };
  const list = (items: string[]): string => new Intl.ListFormat('en-GB').format(items);

  const [here, there] = $derived([ours.results[index], theirs.results[index]]);
  const aspects = $derived(differingAspects(ours, theirs, index, changes));
  const sentence = $derived.by(() => {
    if (Boolean(ours.error) !== Boolean(theirs.error)) {
      const [failing, other] = ours.error ? [ours, theirs] : [theirs, ours];
      return `It fails on Flink ${failing.flinkVersion}, and not on ${other.flinkVersion}.`;
    }
    if (!here || !there) {
      if (!ours.error) return 'Neither version fails.';
      return `It fails on both, ${aspects.length > 0 ? 'in other' : 'in the same'} words.`;
    }
    const same = (['rows', 'changelog', 'plan'] as const).filter((it) => !aspects.includes(it));
    return [
      aspects.length > 0 && `Different: ${list(aspects.map((it) => NAMES[it]))}.`,
      same.length > 0 && `The same: ${list(same.map((it) => NAMES[it]))}.`,
    ]
      .filter(Boolean)
      .join(' ');
  });
  const retyped = $derived.by(() => {
    if (!here || !there) return [];
    const theirTypes = typesOf(there);
    return typesOf(here).flatMap((ourType, at) =>
      ourType === theirTypes[at] ? [] : [`${ourType} there is ${theirTypes[at] ?? 'missing'}`],
    );
  });
  const alsoDiffering = $derived(
    others
      .filter((at) => differingAspects(ours, theirs, at).includes('rows'))
      .map((at) => ours.results[at]?.sink ?? `result ${at + 1}`),
  );
  const matters = $derived(aspects.some((it) => it !== 'plan') || alsoDiffering.length > 0);
</script>

<Callout flush tone={matters ? 'warning' : 'success'}>
  <span role="status">
    {sentence}
    {#if retyped.length > 0}{list(retyped)}.{/if}
    {#if alsoDiffering.length > 0}The rows of {list(alsoDiffering)} differ.{/if}
  </span>
</Callout>
