import { getContext, setContext } from 'svelte';
import type { Room } from './room.svelte';

const ROOM = Symbol('room');

export function setRoom(room: Room): void {
  setContext(ROOM, room);
}

/** The room that the page shows; undefined on any other page. */
export function getRoom(): Room | undefined {
  return getContext(ROOM);
}
