import type { Fiddle } from '@streamfiddle/core/fiddles';
import type { CreatedRoom } from '@streamfiddle/core/rooms';
import { goto } from '$app/navigation';
import { api, messageOf } from '$lib/api/client';
import { toast } from '$lib/ui/toasts.svelte';
import { roomPath } from './links';
import { keepRoomToken } from './room-tokens';

/** Makes a room and goes there as its host. Says whether it did; a failure is shown to the user. */
export async function hostRoom(
  source: (Fiddle & { forkOf?: string | undefined }) | { example: string },
  state: App.PageState = {},
  { replaceState = false, token }: { replaceState?: boolean; token?: string | undefined } = {},
): Promise<boolean> {
  try {
    const { id, hostToken } = await api.post<CreatedRoom>('/api/rooms', source, {
      token,
      once: true,
    });
    await goto(roomPath(id, keepRoomToken(id, hostToken) ? undefined : hostToken), {
      state,
      replaceState,
    });
    return true;
  } catch (error) {
    toast(`No room was made. ${messageOf(error)}`, { tone: 'danger' });
    return false;
  }
}

/** From a room, its live stream and rules come along. */
export async function forkFiddle(
  fiddle: Fiddle,
  room?: { id: string; token: string },
): Promise<void> {
  const action = { label: 'Go back', run: () => history.back() };
  const made = await hostRoom({ ...fiddle, forkOf: room?.id }, {}, { token: room?.token });
  if (made) toast('This copy is yours alone.', { action });
}
