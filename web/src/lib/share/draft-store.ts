import type { Fiddle } from '@streamfiddle/core/fiddles';
import { readStored, removeStored, writeStored } from '$lib/ui/storage';

// A draft is in localStorage, whose writes are done before a reload can cut them off. Large table
// data would not fit there, and is in IndexedDB.

const INLINE_DATA_CHARACTERS = 50_000;
const STORE = 'draft data';

type StoredDraft = Omit<Fiddle, 'data'> & { data: Fiddle['data'] | null };

function settled<Result>(request: IDBRequest<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error ?? new Error('Storage failed.'));
  });
}

async function withLargeData<Result>(
  use: (store: IDBObjectStore) => IDBRequest<Result>,
): Promise<Result> {
  const opening = indexedDB.open('streamfiddle', 1);
  opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
  const database = await settled(opening);
  const request = use(database.transaction(STORE, 'readwrite').objectStore(STORE));
  database.close();
  return settled(request);
}

export async function readDraft(id: string): Promise<Fiddle | null> {
  const draft = readStored<StoredDraft>(`draft:${id}`);
  if (!draft) return null;
  const data: unknown = draft.data ?? (await withLargeData((store) => store.get(id)));
  return { ...draft, data: (data ?? {}) as Fiddle['data'] };
}

/** Large data is written only when it is new, so that a keystroke does not write megabytes. */
export async function writeDraft(id: string, fiddle: Fiddle, newData: boolean): Promise<void> {
  const size = Object.values(fiddle.data).reduce((sum, csv) => sum + csv.length, 0);
  const large = size > INLINE_DATA_CHARACTERS;
  const draft: StoredDraft = { ...fiddle, data: large ? null : fiddle.data };
  if (!writeStored(`draft:${id}`, draft)) throw new Error('Storage is full or withheld.');
  if (large && newData) await withLargeData((store) => store.put(fiddle.data, id));
}

export async function deleteDraft(id: string): Promise<void> {
  removeStored(`draft:${id}`);
  await withLargeData((store) => store.delete(id));
}
