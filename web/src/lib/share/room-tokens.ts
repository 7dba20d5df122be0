import { readStored, writeStored } from '$lib/ui/storage';

/** Never evicted: with no accounts, it is the host's only way back in. */
export function keepRoomToken(roomId: string, token: string): boolean {
  return writeStored(`room:${roomId}`, token);
}

export function keptRoomToken(roomId: string): string | null {
  return readStored<string>(`room:${roomId}`);
}

/** The IndexedDB database that holds this browser's copy of the room. */
export function roomDatabaseName(roomId: string): string {
  return `streamfiddle-room-${roomId}`;
}
