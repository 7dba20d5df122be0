import type { Fiddle } from '@streamfiddle/core/fiddles';
import { fiddleTitle } from '@streamfiddle/sql';
import { readStored, writeStored } from '$lib/ui/storage';
import { newDraftId } from './draft-choice';
import { deleteDraft, writeDraft } from './draft-store';
import { fiddlePath, type FiddleAddress } from './links';
import { forgetRoomCopy } from './room-tokens';

export interface Recent {
  kind: 'draft' | 'room' | 'fiddle';
  /** For a fiddle, its short code and any `?run=`. */
  id: string;
  title: string;
  /** Milliseconds since the epoch. */
  at: number;
  /** A draft that holds nobody's work: an example that was only tried. */
  tried?: boolean;
}

/** Each is counted apart, so that only more work can push work out. */
const KEPT = { draft: 50, tried: 3, room: 10, fiddle: 10 };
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
  if (kind === 'room') forgetRoomCopy(id);
}

function shelfOf({ kind, tried }: Omit<Recent, 'at'>): keyof typeof KEPT {
  return tried ? 'tried' : kind;
}

export function noteRecent(noted: Omit<Recent, 'at'>): void {
  const others = readRecents().filter(({ kind, id }) => kind !== noted.kind || id !== noted.id);
  const shelf = shelfOf(noted);
  const evicted = others.filter((recent) => shelfOf(recent) === shelf).slice(KEPT[shelf] - 1);
  const kept = others.filter((recent) => !evicted.includes(recent));
  if (writeStored('recent', [{ ...noted, at: Date.now() }, ...kept])) evicted.forEach(evict);
}

export function noteRecentFiddle(address: FiddleAddress, fiddle: Fiddle): void {
  const id = fiddlePath({ ...address, allResults: false }).slice(PATHS.fiddle.length);
  noteRecent({ kind: 'fiddle', id, title: fiddleTitle(fiddle) });
}

/** For a link that has been taken down. */
export function forgetRecentFiddle(shortCode: string): void {
  const gone = ({ kind, id }: Recent): boolean =>
    kind === 'fiddle' && id.split('?')[0] === shortCode;
  writeStored(
    'recent',
    readRecents().filter((recent) => !gone(recent)),
  );
}

/** Puts a fiddle in Recent as a draft of its own. Says whether the browser kept it. */
export async function keepAsDraft(fiddle: Fiddle): Promise<boolean> {
  const id = newDraftId();
  try {
    await writeDraft(id, fiddle, true);
  } catch {
    return false;
  }
  noteRecent({ kind: 'draft', id, title: fiddleTitle(fiddle) });
  return true;
}
