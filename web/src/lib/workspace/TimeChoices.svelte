<!-- How time passes in a run. It offers only what can matter to this SQL. -->
<script lang="ts">
  import { choiceOf, type Clock, type Watermarks } from '@streamfiddle/core/fiddles';
  import Menu, { type MenuItem } from '$lib/ui/Menu.svelte';
  import { mentionsClock, mentionsWatermark } from './topics';
  import type { Workspace } from './workspace.svelte';

  let { workspace }: { workspace: Workspace } = $props();

  type Wordings<Value extends string> = Record<Value, { label: string; detail: string }>;

  const WATERMARKS: Wordings<Watermarks> = {
    'every-event': {
      label: 'After every event',
      detail: 'Strict: each row meets the watermark of the rows before it',
    },
    periodic: {
      label: 'Periodic',
      detail: 'As on a cluster: the watermark moves between bursts of rows',
    },
  };

  const CLOCKS: Wordings<Clock> = {
    real: { label: 'Real clock', detail: 'Time passes by itself, as on a cluster' },
    manual: {
      label: 'Manual clock',
      detail: 'Time passes when you say so, or by _wait in the data',
    },
    'event-time': {
      label: 'Event clock',
      detail: 'It is always the time of the latest event, as in a live job',
    },
  };

  const { fiddle, readOnly } = $derived(workspace);
  const watermarks = $derived(choiceOf(fiddle, 'watermarks'));
  const clock = $derived(choiceOf(fiddle, 'clock'));
  const streams = $derived(fiddle.mode === 'streaming');
  const hasWatermarks = $derived(streams && mentionsWatermark(fiddle));
  const hasClock = $derived(clock !== 'real' || (streams && mentionsClock(fiddle)));

  function group<Value extends string>(
    heading: string,
    wordings: Wordings<Value>,
    chosen: Value,
    choose: (value: Value) => void,
  ): MenuItem[] {
    const choices = (Object.keys(wordings) as Value[]).map((value) => ({
      ...wordings[value],
      checked: value === chosen,
      disabled: readOnly,
      onselect: () => choose(value),
    }));
    return [{ heading }, ...choices];
  }

  const items = $derived([
    ...(hasWatermarks
      ? group('Watermarks', WATERMARKS, watermarks, (it) => workspace.setWatermarks(it))
      : []),
    ...(hasClock
      ? group('The clock of TTL and processing time', CLOCKS, clock, (it) => workspace.setClock(it))
      : []),
  ]);
  /** What is not the default changes results, so it shows without opening the menu. */
  const unusual = $derived([
    ...(hasWatermarks && watermarks !== 'every-event' ? [WATERMARKS[watermarks].label] : []),
    ...(clock === 'real' ? [] : [CLOCKS[clock].label]),
  ]);
</script>

{#if items.length > 0}
  <div role="group" aria-label="Time" title="How watermarks and the clock move">
    <Menu label={unusual.join(' · ') || 'Time'} size="sm" align="end" {items} />
  </div>
{/if}

<style>
  div {
    display: flex;
  }
</style>
