<script lang="ts">
  import Code from '@lucide/svelte/icons/code';
  import Radio from '@lucide/svelte/icons/radio';
  import type { Stream } from '@streamfiddle/core/rules';
  import { onMount } from 'svelte';
  import { api } from '$lib/api/client';
  import type { Room } from '$lib/room/room.svelte';
  import Segmented from '$lib/ui/Segmented.svelte';
  import { toast } from '$lib/ui/toasts.svelte';
  import { restartNews } from './restart-news';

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

  /** Undefined until the stream has been read. */
  let restartedAt: number | undefined;

  async function read(): Promise<Stream | null> {
    const stream = await api.get<Stream>(`/api/rooms/${room.id}/stream`, room).catch(() => null);
    if (!stream) return null;
    const { restart } = stream;
    const isNews = restart && restartedAt !== undefined && restart.at > restartedAt;
    restartedAt = Math.max(restartedAt ?? 0, restart?.at ?? 0);
    // The Live view tells of it by itself.
    if (isNews && room.workspace.view.stage !== 'live') {
      const run = (): void => void (room.workspace.view.stage = 'live');
      toast(restartNews(restart), { action: { label: 'Show', run } });
    }
    return stream;
  }

  onMount(() => {
    void read().then((stream) => {
      if (stream?.table && !chosen) room.workspace.view.stage = 'live';
    });
    return room.on('restart', () => void read());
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
