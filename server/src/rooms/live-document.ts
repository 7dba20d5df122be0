import type { RoomStore } from '@streamfiddle/db/rooms';
import { FiddleDocument, repairLineEndings } from '@streamfiddle/document';
import * as Y from 'yjs';
import { inTurn } from './in-turn';
import { MOST_PIECES, piecesAddedBy, piecesIn } from './update-size';

/** Stored updates are merged into one once there are this many, or they hold this many bytes. */
const COMPACT_AT_UPDATES = 500;
const COMPACT_AT_BYTES = 1024 * 1024;

const STORED = Symbol('read from Postgres');

export function documentOf(updates: readonly Uint8Array[]): FiddleDocument {
  const document = new FiddleDocument();
  document.doc.transact(() => {
    for (const update of updates) Y.applyUpdate(document.doc, update);
  });
  return document;
}

export interface LiveDocumentOptions {
  roomId: string;
  store: RoomStore;
  maxBytes: number;
  /** `sender` is whoever needs no copy, having sent exactly this. */
  onUpdate(update: Uint8Array, sender: unknown): void;
  onCommit(revision: number): void;
}

/**
 * One server's copy of a room's document.
 *
 * Servers learn each other's edits only from Postgres, and each commits its own in the order it
 * applied them. So a committed edit never depends on one that a crash could lose.
 */
export class LiveDocument {
  readonly #document = new FiddleDocument();
  readonly #options: LiveDocumentOptions;
  readonly #unsaved: Uint8Array[] = [];
  #unsavedBytes = 0;
  /** Every stored update up to this one has been applied. */
  #revision = 0;
  /** An upper bound on the encoded size, made exact only when it matters. */
  #bytes = 0;
  /** What this server has stored since it last compacted. */
  #appended = { updates: 0, bytes: 0 };
  #loadedUpdates = 0;

  constructor(options: LiveDocumentOptions) {
    this.#options = options;
    this.doc.on('update', (update, origin) => {
      this.#bytes += update.length;
      if (origin !== STORED) this.#queue(update);
      options.onUpdate(update, origin);
    });
  }

  get doc(): Y.Doc {
    return this.#document.doc;
  }

  get revision(): number {
    return this.#revision;
  }

  get saved(): boolean {
    return this.#unsaved.length === 0;
  }

  /** Postgres has been out of reach for so long that no more edits should be taken. */
  get backedUp(): boolean {
    return this.#unsavedBytes > this.#options.maxBytes;
  }

  /**
   * False if it would make the document too large. Throws if it is malformed, or if `beforeGrowing`
   * does, which a mere deletion is not asked.
   */
  apply(update: Uint8Array, sender: unknown, beforeGrowing?: () => void): boolean {
    // Decoded first, since Yjs keeps the part of a broken update that it has read.
    const pieces = piecesAddedBy(update);
    const fits = (): boolean =>
      piecesIn(this.doc) + pieces <= MOST_PIECES && this.#hasPlaceFor(update);
    if (pieces > 0 && !fits()) return false;
    if (pieces > 0) beforeGrowing?.();
    const { store } = this.doc;
    const heldBack = (): number =>
      (store.pendingStructs?.update.length ?? 0) + (store.pendingDs?.length ?? 0);
    const heldBackBefore = heldBack();
    this.doc.transact((transaction) => {
      Y.applyUpdate(this.doc, update);
      for (const panel of ['schema', 'query'] as const) {
        const text = this.#document.text(panel);
        const { length } = text;
        repairLineEndings(text);
        if (text.length !== length) transaction.origin = null;
      }
    }, sender);
    // What Yjs holds back for an earlier edit may be released by a stored one, and pass for stored.
    if (heldBack() !== heldBackBefore) {
      this.#bytes += update.length;
      this.#queue(update);
    }
    return true;
  }

  /** Resolves once everything applied before the call is committed. */
  readonly save = inTurn(async () => {
    const count = this.#unsaved.length;
    if (count === 0) return;
    const bytes = this.#unsavedBytes;
    const { store, roomId } = this.#options;
    const revision = await store.append(roomId, Y.mergeUpdates(this.#unsaved));
    this.#unsaved.splice(0, count);
    this.#unsavedBytes -= bytes;
    this.#appended.updates++;
    this.#appended.bytes += bytes;
    if (revision === this.#revision + 1) this.#revision = revision;
    this.#options.onCommit(revision);
  });

  readonly catchUp = inTurn(async () => {
    const stored = await this.#options.store.updatesAfter(this.#options.roomId, this.#revision);
    if (this.#revision === 0) this.#loadedUpdates = stored.length;
    this.doc.transact(() => {
      for (const { update } of stored) Y.applyUpdate(this.doc, update);
    }, STORED);
    this.#revision = Math.max(this.#revision, stored.at(-1)?.revision ?? 0);
  });

  async compactIfLong(): Promise<void> {
    const { updates, bytes } = this.#appended;
    if (this.#loadedUpdates + updates >= COMPACT_AT_UPDATES || bytes >= COMPACT_AT_BYTES) {
      await this.compact();
    }
  }

  async compact(): Promise<void> {
    if (this.#loadedUpdates + this.#appended.updates <= 1) return;
    this.#loadedUpdates = 1;
    this.#appended = { updates: 0, bytes: 0 };
    // Through a document rather than mergeUpdates, which would keep deleted text.
    await this.#options.store.compact(this.#options.roomId, (updates) =>
      Y.encodeStateAsUpdate(documentOf(updates).doc),
    );
  }

  #queue(update: Uint8Array): void {
    this.#unsaved.push(update);
    this.#unsavedBytes += update.length;
  }

  #hasPlaceFor(update: Uint8Array): boolean {
    const fits = (): boolean => this.#bytes + update.length <= this.#options.maxBytes;
    if (!fits()) this.#bytes = Y.encodeStateAsUpdate(this.doc).length;
    return fits();
  }
}
