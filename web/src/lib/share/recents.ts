import type { Fiddle } from '@streamfiddle/core/fiddles';
import { fiddleTitle } from '@streamfiddle/sql';
import { readStored, writeStored } from '$lib/ui/storage';
import { deleteDraft } from './draft-store';
import { fiddlePath, type FiddleAddress } from './links';
import { roomDatabaseName } from './room-tokens';

export interface Recent {
  kind: 'draft' | 'room' | 'fiddle';
  /** For a fiddle, its short code and any `?run=`. */
  id: string;
  title: string;
  /** Milliseconds since the epoch. */
  at: number;
}

const KEPT_OF_EACH_KIND = 10;
const PATHS = { draft: '/?draft=', room: '/r/', fiddle: '/f/' };

/** Newest first. */
export function readRecents(): Recent[] {
  const recents = readStored<Recent[]>('recent');
  return Array.isArray(recents) ? recents : [];
}

export function recentPath({ kind, id }: Recent): string {
  return PATHS[kind] + id;
}

function evict({ kind, id }: Recent): void {
  if (kind === 'draft') deleteDraft(id).catch(() => undefined);
  if (kind === 'room') indexedDB.deleteDatabase(roomDatabaseName(id));
}

export function noteRecent(noted: Omit<Recent, 'at'>): void {
  const others = readRecents().filter(({ kind, id }) => kind !== noted.kind || id !== noted.id);
  const evicted = others.filter(({ kind }) => kind === noted.kind).slice(KEPT_OF_EACH_KIND - 1);
  const kept = others.filter((recent) => !evicted.includes(recent));
  if (writeStored('recent', [{ ...noted, at: Date.now() }, ...kept])) evicted.forEach(evict);
}

export function noteRecentFiddle(address: FiddleAddress, fiddle: Fiddle): void {
  const id = fiddlePath(address).slice(PATHS.fiddle.length);
  noteRecent({ kind: 'fiddle', id, title: fiddleTitle(fiddle) });
}
