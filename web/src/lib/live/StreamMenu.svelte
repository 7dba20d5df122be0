<script lang="ts">
  import RotateCcw from '@lucide/svelte/icons/rotate-ccw';
  import type { PastStream, Stream } from '@streamfiddle/core/rules';
  import { formatWhen } from '$lib/share/when';
  import { attempt } from '$lib/ui/attempt';
  import { count } from '$lib/ui/format';
  import Menu, { type MenuAction, type MenuItem } from '$lib/ui/Menu.svelte';
  import type { LiveRules } from './live-rules.svelte';

  let { live, stream, tables }: { live: LiveRules; stream: Stream; tables: string[] } = $props();

  let open = $state(false);
  let pasts = $state.raw<PastStream[]>([]);
  const restartedAt = $derived(stream.restart?.at);

  $effect(() => {
    if (!open || restartedAt === undefined) return;
    void attempt(live.pastStreams().then((found) => (pasts = found)));
    return () => (pasts = []);
  });

  function group(heading: string, actions: MenuAction[]): MenuItem[] {
    return actions.length > 0 ? [{ heading }, ...actions] : [];
  }

  const items: MenuItem[] = $derived([
    { label: 'Restart the stream', icon: RotateCcw, onselect: () => attempt(live.restartStream()) },
    ...group(
      'Start the stream and its rules over on',
      tables
        .filter((table) => table !== stream.table)
        .map((table) => ({ label: table, onselect: () => attempt(live.changeStream({ table })) })),
    ),
    ...group(
      'Put back an earlier stream',
      pasts.map(({ id, table, endedAt, emitted, sentEvents, rules }) => ({
        label: `${table}, until ${formatWhen(endedAt)}`,
        detail: `${count(emitted, 'event')}, ${sentEvents} sent · ${count(rules.length, 'rule')}`,
        onselect: () => attempt(live.restoreStream(id)),
      })),
    ),
  ]);
</script>

<Menu size="sm" label={stream.table ?? ''} {items} bind:open />
