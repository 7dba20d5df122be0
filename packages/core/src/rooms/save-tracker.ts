import * as decoding from 'lib0/decoding';
import type * as Y from 'yjs';
import { FRAME, saveFrame } from './frames';

/** What is needed of y-websocket's provider. */
export interface SavingProvider {
  readonly doc: Y.Doc;
  readonly synced: boolean;
  readonly ws: { send(frame: Uint8Array<ArrayBuffer>): void } | null;
  readonly messageHandlers: unknown[];
  on(event: 'sync', listener: () => void): unknown;
  off(event: 'sync', listener: () => void): unknown;
}

/**
 * Knows whether the server has committed this client's edits. State vectors cannot tell, since a
 * deletion leaves them unchanged, so edits are counted and the server echoes the count.
 */
export class SaveTracker {
  /** Starts ahead of `#committed`: the document may hold edits from before it was connected. */
  #edits = 1;
  #committed = 0;
  #asking = false;
  readonly #provider: SavingProvider;
  readonly #onChange: (saved: boolean) => void;

  constructor(provider: SavingProvider, onChange: (saved: boolean) => void) {
    this.#provider = provider;
    this.#onChange = onChange;
    provider.messageHandlers[FRAME.save] = (_reply: unknown, decoder: decoding.Decoder): void => {
      this.#committed = Math.max(this.#committed, decoding.readVarUint(decoder));
      this.#askAgain();
      onChange(this.saved);
    };
    // Added after the provider's own listener, so each question follows the edit that it is about.
    provider.doc.on('update', this.#countEdit);
    provider.on('sync', this.#askAgain);
    this.#ask();
  }

  get committed(): number {
    return this.#committed;
  }

  get saved(): boolean {
    return this.#committed === this.#edits;
  }

  close(): void {
    this.#provider.doc.off('update', this.#countEdit);
    this.#provider.off('sync', this.#askAgain);
  }

  readonly #countEdit = (_update: Uint8Array, origin: unknown): void => {
    if (origin === this.#provider) return;
    this.#edits++;
    this.#ask();
    this.#onChange(false);
  };

  readonly #askAgain = (): void => {
    this.#asking = false;
    this.#ask();
  };

  /** By the time it is synced, the provider has sent whatever the server lacked. */
  #ask(): void {
    if (this.saved || this.#asking || !this.#provider.synced) return;
    this.#asking = true;
    this.#provider.ws?.send(saveFrame(this.#edits));
  }
}
