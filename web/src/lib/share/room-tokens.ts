import { readStored, writeStored } from '$lib/ui/storage';

/** A room whose copy in this browser has edits that the server has not confirmed. */
export interface UnsentRoom {
  roomId: string;
  token: string;
  name: string;
}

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

export function unsentRooms(): UnsentRoom[] {
  const rooms = readStored<UnsentRoom[]>('unsent');
  return Array.isArray(rooms) ? rooms : [];
}

export function isUnsent(roomId: string): boolean {
  return unsentRooms().some((unsent) => unsent.roomId === roomId);
}

function unsentBesides(roomId: string): UnsentRoom[] {
  return unsentRooms().filter((unsent) => unsent.roomId !== roomId);
}

export function noteUnsent(room: UnsentRoom): void {
  writeStored('unsent', [...unsentBesides(room.roomId), room]);
}

export function forgetUnsent(roomId: string): void {
  if (isUnsent(roomId)) writeStored('unsent', unsentBesides(roomId));
}

/** Deletes this browser's copy of a room, unless it holds edits that are still to be sent. */
export function forgetRoomCopy(roomId: string): void {
  if (!isUnsent(roomId)) indexedDB.deleteDatabase(roomDatabaseName(roomId));
}
