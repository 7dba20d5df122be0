import type { Fiddle } from '@streamfiddle/core/fiddles';
import type * as Y from 'yjs';
import { EditHistory, type Direction } from './edit-history';
import { sameFiddle, type FiddleMirror } from './fiddle-mirror';
import { expectNotices, noticesIn, onMasking, removeStrayText, stands } from './replacement';
import type { Notice, Replacement } from './replacement';

/** A room, as the place that keeps what is replaced. */
export interface Keeper {
  /** The name that the others are told. */
  name(): string;
  /** The server has every edit that was made here. */
  saved(): boolean;
  /** Resolves once the fiddle is a version. Rejects if the room is locked or out of reach. */
  keep(fiddle: Fiddle): Promise<unknown>;
  /** Keeps what is already replaced, by other means if the room will not. Says whether it could. */
  rescue(fiddle: Fiddle): Promise<boolean>;
}

export interface ReplacerOptions {
  mayEdit(): boolean;
  /** Alone there is none, and Undo is the way back. */
  keeper?: Keeper | undefined;
  /** Undo or Redo has reached a replacement: call `turn`. */
  reached?(direction: Direction): void;
  /** Someone else has replaced this. */
  heard?(notice: Notice, before: Fiddle): void;
  /** Secrets have been masked, and Undo emptied. */
  masked?(): void;
}

/**
 * The one way in which a person replaces work.
 *
 * Nothing is lost: the fiddle is kept before it is replaced, and whoever holds edits that the
 * replacing person had not seen keeps their own copy on hearing of it.
 */
export class Replacer {
  readonly history: EditHistory;
  readonly #mirror: FiddleMirror;
  readonly #options: ReplacerOptions;
  #busy = false;

  constructor(mirror: FiddleMirror, options: ReplacerOptions) {
    this.#mirror = mirror;
    this.#options = options;
    this.history = new EditHistory(mirror.document, {
      mayEdit: () => options.mayEdit(),
      reached: (direction) => options.reached?.(direction),
    });
    onMasking(mirror.document.doc, ({ beforeState }) => {
      this.history.clear();
      if (beforeState.size > 0) options.masked?.();
    });
    expectNotices(mirror.document.doc);
    mirror.onChange((before, transaction) => {
      if (!transaction.local) this.#hear(before, transaction);
    });
  }

  /** False if another replacement is under way. Rejects, changing nothing, if it is refused. */
  replace(make: (fiddle: Fiddle) => Replacement, did: string): Promise<boolean> {
    return this.#keepThen(() => {
      this.history.replace(make(this.#mirror.fiddle), { by: this.#options.keeper?.name(), did });
      return true;
    });
  }

  /** Undoes or redoes the next replacement, on the same terms. */
  async turn(direction: Direction): Promise<boolean> {
    const step = this.history.next(direction);
    if (!step) return false;
    return this.#keepThen(() => {
      if (this.history.next(direction) !== step) return false;
      this.history.turn(direction, this.#options.keeper?.name());
      return true;
    });
  }

  async #keepThen(change: () => boolean): Promise<boolean> {
    if (this.#busy) return false;
    this.#assertEditable();
    const { keeper } = this.#options;
    if (!keeper) return change();
    const kept = this.#mirror.fiddle;
    this.#busy = true;
    try {
      await keeper.keep(kept);
    } finally {
      this.#busy = false;
    }
    this.#assertEditable();
    // Waiting for the text to stand still would wait for as long as anyone types.
    const latest = this.#mirror.fiddle;
    const changed = change();
    if (changed && !sameFiddle(kept, latest)) void keeper.rescue(latest);
    return changed;
  }

  #assertEditable(): void {
    if (!this.#options.mayEdit()) throw new Error('Editing is locked.');
  }

  #hear(before: Fiddle, transaction: Y.Transaction): void {
    const notices = noticesIn(transaction);
    const had = transaction.beforeState;
    // The first download of a room holds a notice from before this person came.
    if (notices.length === 0 || had.size === 0) return;
    if (notices.some(({ whole }) => whole)) this.history.clear();
    for (const notice of notices) this.#options.heard?.(notice, before);
    const missed = notices.filter((notice) => this.#missedOwnEdits(notice, had));
    if (missed.length > 0) void this.#rescue(before, missed, had);
  }

  /** Edits from before a reload bear another client id, and are known only as being unsaved. */
  #missedOwnEdits({ seen }: Notice, had: Map<number, number>): boolean {
    const unsaved = this.#options.keeper?.saved() === false;
    const own = this.#mirror.document.doc.clientID;
    return [...had].some(
      ([client, clock]) => (unsaved || client === own) && clock > (seen.get(client) ?? 0),
    );
  }

  async #rescue(before: Fiddle, missed: Notice[], had: Map<number, number>): Promise<void> {
    const { document } = this.#mirror;
    if (!(await this.#options.keeper?.rescue(before))) return;
    const notice = missed.find((each) => each.whole && stands(document.doc, each));
    if (!notice || !this.#options.mayEdit()) return;
    document.doc.transact(() => removeStrayText(document, notice, had));
  }
}
