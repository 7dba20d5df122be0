import { plainFiddle, type Fiddle } from '@streamfiddle/core/fiddles';
import { readStored, removeStored, writeStored } from '$lib/ui/storage';

// A draft is in localStorage, whose writes are done before a reload can cut them off. Large table
// data and messages would not fit there, and are in IndexedDB.

const INLINE_DATA_CHARACTERS = 50_000;
const STORE = 'draft data';

/** Null stands for what is in IndexedDB. */
type StoredDraft = Omit<Fiddle, 'data' | 'messages'> & {
  data: Fiddle['data'] | null;
  messages?: Fiddle['messages'] | null;
};

const messagesKey = (id: string): string => `${id} messages`;

function isLarge(tables: Record<string, string>): boolean {
  const size = Object.values(tables).reduce((sum, text) => sum + text.length, 0);
  return size > INLINE_DATA_CHARACTERS;
}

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
  const messages: unknown =
    draft.messages === null
      ? await withLargeData((store) => store.get(messagesKey(id)))
      : draft.messages;
  return plainFiddle({
    ...draft,
    data: (data ?? {}) as Fiddle['data'],
    messages: messages as Fiddle['messages'],
  });
}

/** Large data is written only when it is new, so that a keystroke does not write megabytes. */
export async function writeDraft(id: string, fiddle: Fiddle, newData: boolean): Promise<void> {
  const { data, messages } = fiddle;
  const draft: StoredDraft = {
    ...fiddle,
    data: isLarge(data) ? null : data,
    messages: isLarge(messages ?? {}) ? null : messages,
  };
  if (!writeStored(`draft:${id}`, draft)) throw new Error('Storage is full or withheld.');
  if (!newData) return;
  await Promise.all([
    draft.data === null && withLargeData((store) => store.put(data, id)),
    draft.messages === null && withLargeData((store) => store.put(messages, messagesKey(id))),
  ]);
}

export async function deleteDraft(id: string): Promise<void> {
  removeStored(`draft:${id}`);
  await withLargeData((store) => store.delete(id));
  await withLargeData((store) => store.delete(messagesKey(id)));
}
