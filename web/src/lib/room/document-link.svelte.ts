import { CLOSE, protocolsFor, SaveTracker } from '@streamfiddle/core/rooms';
import { IndexeddbPersistence } from 'y-indexeddb';
import { outdatedTimeout, type Awareness } from 'y-protocols/awareness';
import { WebsocketProvider } from 'y-websocket';
import type * as Y from 'yjs';
import { forgetUnsent, isUnsent, noteUnsent, roomDatabaseName } from '$lib/share/room-tokens';

/** How long the server is kept waiting for the browser's own copy, should storage be stuck. */
const STORAGE_WAIT_MS = 1000;
/** Each browser's longest wait differs, so that a class does not reconnect all at once. */
const BACKOFF_MS = { least: 1500, spread: 1500 };
/** WebSocket's own close code, for a frame that the server would not even read. */
const MESSAGE_TOO_BIG = 1009;

function openStorage(roomId: string, doc: Y.Doc): IndexeddbPersistence | null {
  try {
    const storage = new IndexeddbPersistence(roomDatabaseName(roomId), doc);
    storage._db.catch(() => undefined);
    return storage;
  } catch {
    return null;
  }
}

/** Mends two gaps in y-websocket, in each of which people would vanish from the room for a while. */
function keepPresent(provider: WebsocketProvider): void {
  const { awareness } = provider;
  const renew = (): void => awareness.setLocalState(awareness.getLocalState());
  provider.on('status', ({ status }) => {
    if (status !== 'connected') return;
    // Awareness ignores a state whose clock it has seen, as it has all of them after a reconnect.
    for (const client of awareness.meta.keys()) {
      if (client !== awareness.clientID) awareness.meta.delete(client);
    }
    renew();
    // In a hidden tab, the timer that should do this fires only once a minute.
    provider.ws?.addEventListener('message', () => {
      const age = Date.now() - (awareness.meta.get(awareness.clientID)?.lastUpdated ?? 0);
      if (age > outdatedTimeout / 2) renew();
    });
  });
}

/** The provider sends every peer's state back to the server, which in a class is thirty times over. */
function stopEchoes({ awareness, _awarenessUpdateHandler: send }: WebsocketProvider): void {
  awareness.off('update', send);
  awareness.on('update', (changes: Record<'added' | 'updated' | 'removed', number[]>) => {
    const own = awareness.clientID;
    if (Object.values(changes).flat().includes(own))
      send({ added: [], updated: [own], removed: [] }, null);
  });
}

export interface LinkOptions {
  roomId: string;
  token: string;
  /** The person's name, for versions that are kept in it. */
  name: () => string;
  awareness: Awareness;
  onFirstSync?: () => void;
}

/** Keeps a room's document level with the server, and in this browser while that is out of reach. */
export class DocumentLink {
  readonly roomId: string;
  readonly token: string;
  readonly name: () => string;
  readonly awareness: Awareness;
  /** The document has been had, from the server or from this browser. */
  loaded = $state(false);
  /** Null until the first attempt has ended. */
  connected = $state<boolean | null>(null);
  /** Postgres has every edit made here. */
  saved = $state(false);
  /** Grows whenever Postgres has more of them. */
  confirmations = $state(0);
  /** Edits that are not saved outlive the page. */
  keptLocally = $state(false);
  /** Why the server will not have this connection again. */
  refusal = $state<'access' | 'size' | null>(null);
  /** What the server said as it asked this connection to try again. */
  waitingFor = $state<string | null>(null);
  /** This browser has edits that the server has not confirmed, from this page or an earlier one. */
  unsent: boolean;
  readonly #provider: WebsocketProvider;
  readonly #tracker: SaveTracker;
  readonly #storage: IndexeddbPersistence | null;
  #startTimer: ReturnType<typeof setTimeout> | undefined;

  constructor({ roomId, token, name, awareness, onFirstSync }: LinkOptions) {
    this.roomId = roomId;
    this.token = token;
    this.name = name;
    this.awareness = awareness;
    const watching = token.startsWith('view-');
    this.unsent = !watching && isUnsent(roomId);
    const { doc } = awareness;
    const provider = new WebsocketProvider(
      `${location.origin.replace('http', 'ws')}/yjs`,
      roomId,
      doc,
      {
        awareness,
        protocols: protocolsFor(token),
        connect: false,
        // Tabs would otherwise sync with each other directly, past the server's roles.
        disableBc: true,
        shouldReconnect: ({ code }) => code !== MESSAGE_TOO_BIG && Math.floor(code / 100) !== 44,
        maxBackoffTime: BACKOFF_MS.least + Math.random() * BACKOFF_MS.spread,
      },
    );
    this.#provider = provider;
    this.#tracker = new SaveTracker(provider, (saved) => {
      this.saved = saved;
      this.confirmations = this.#tracker.committed;
      if (saved) this.#forgetUnsent();
    });
    doc.on('update', (_update, _origin, _doc, { local }) => {
      if (!local || this.unsent) return;
      this.unsent = true;
      noteUnsent({ roomId, token, name: name() });
    });

    if (onFirstSync) provider.once('sync', onFirstSync);
    provider.on('sync', (synced) => {
      this.connected = synced;
      this.loaded ||= synced;
    });
    provider.on('connection-close', (event) => {
      this.connected = false;
      this.waitingFor = event?.code === CLOSE.tryAgain ? event.reason : null;
    });
    provider.on('closed', ({ code }) => {
      this.refusal = code === CLOSE.tooLarge || code === MESSAGE_TOO_BIG ? 'size' : 'access';
    });
    keepPresent(provider);
    stopEchoes(provider);

    // A viewer has nothing to keep, and must not see edits from a time when they could make them.
    this.#storage = watching ? null : openStorage(roomId, doc);
    this.#startTimer = setTimeout(() => this.#start(), this.#storage ? STORAGE_WAIT_MS : 0);
    void this.#storage?.whenSynced.then((storage) => {
      // Another tab is deleting the database, and a write to it would now throw.
      storage.db?.addEventListener('versionchange', () => {
        this.keptLocally = false;
        void storage.destroy();
      });
      this.keptLocally = true;
      this.loaded ||= doc.store.clients.size > 0;
      this.#start();
    });
    addEventListener('offline', this.#drop);
  }

  /** Forgets this browser's copy. Reload afterwards. */
  async discard(): Promise<void> {
    this.#forgetUnsent();
    await this.#storage?.clearData();
  }

  close(): void {
    clearTimeout(this.#startTimer);
    this.#startTimer = undefined;
    removeEventListener('offline', this.#drop);
    this.#tracker.close();
    this.#provider.destroy();
    this.#storage?.destroy().catch(() => undefined);
    this.awareness.doc.destroy();
  }

  #forgetUnsent(): void {
    if (this.unsent) forgetUnsent(this.roomId);
    this.unsent = false;
  }

  #start(): void {
    if (this.#startTimer === undefined) return;
    clearTimeout(this.#startTimer);
    this.#startTimer = undefined;
    this.#provider.connect();
  }

  /** A socket takes half a minute to notice that the network has gone. */
  readonly #drop = (): void => {
    if (!this.#provider.wsconnected) return;
    this.#provider.disconnect();
    this.#provider.connect();
  };
}
