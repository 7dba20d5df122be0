<script lang="ts">
  import Code from '@lucide/svelte/icons/code';
  import Radio from '@lucide/svelte/icons/radio';
  import type { Stream } from '@streamfiddle/core/rules';
  import { onMount } from 'svelte';
  import { api } from '$lib/api/client';
  import type { Room } from '$lib/room/room.svelte';
  import Segmented from '$lib/ui/Segmented.svelte';

  /** Turns between a room's fiddle and its live rules. A room that has a stream opens on it. */
  let { room }: { room: Room } = $props();

  const STAGES = [
    { value: 'fiddle', label: 'Fiddle', icon: Code },
    {
      value: 'live',
      label: 'Live',
      icon: Radio,
      title: 'A live stream, with rules that come and go',
    },
  ] as const;

  let chosen = false;

  onMount(async () => {
    const stream = await api.get<Stream>(`/api/rooms/${room.id}/stream`, room).catch(() => null);
    if (stream?.table && !chosen) room.workspace.view.stage = 'live';
  });
</script>

<Segmented
  label="Show"
  options={STAGES}
  value={room.workspace.view.stage}
  onchange={(stage) => {
    chosen = true;
    room.workspace.view.stage = stage;
  }}
/>
