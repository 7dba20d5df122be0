import type { Fiddle } from '@streamfiddle/core/fiddles';

// Drafts are in IndexedDB because table data can be larger than all of localStorage.

const STORE = 'drafts';

function settled<Result>(request: IDBRequest<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error ?? new Error('Storage failed.'));
  });
}

async function withStore<Result>(
  mode: IDBTransactionMode,
  use: (store: IDBObjectStore) => Promise<Result>,
): Promise<Result> {
  const opening = indexedDB.open('streamfiddle', 1);
  opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
  const database = await settled(opening);
  const transaction = database.transaction(STORE, mode);
  const result = use(transaction.objectStore(STORE));
  // At once, rather than after this page has heard back: it may be on its way out.
  transaction.commit();
  database.close();
  return result;
}

export function readDraft(id: string): Promise<Fiddle | null> {
  return withStore('readonly', async (store) => {
    const [rest, data] = await Promise.all([
      settled(store.get(id) as IDBRequest<Omit<Fiddle, 'data'> | undefined>),
      settled(store.get(`${id}/data`) as IDBRequest<Fiddle['data'] | undefined>),
    ]);
    return rest ? { ...rest, data: data ?? {} } : null;
  });
}

/** Table data has a record of its own, so that a keystroke does not write megabytes. */
export function writeDraft(
  id: string,
  { data, ...rest }: Fiddle,
  withData: boolean,
): Promise<unknown> {
  return withStore('readwrite', (store) => {
    if (withData) store.put(data, `${id}/data`);
    return settled(store.put(rest, id));
  });
}

export function deleteDraft(id: string): Promise<unknown> {
  return withStore('readwrite', (store) => {
    store.delete(`${id}/data`);
    return settled(store.delete(id));
  });
}
