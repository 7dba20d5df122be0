import type { Fiddle } from '@streamfiddle/core/fiddles';
import { sameWork } from '@streamfiddle/document';

export interface Draft {
  id: string;
  /** It holds an example or a blank that was at most run, or switched to another mode. */
  tried: boolean;
}

/** As many as Undo reaches. */
const LEFT_DRAFTS = 30;

export function newDraftId(): string {
  return Math.random().toString(36).slice(2);
}

/** Decides which draft each change in a tab belongs to, so that no work is ever written over. */
export class TabDrafts {
  /** What a page opens with is an example or a link, and can be had again. */
  #draft: Draft = { id: newDraftId(), tried: true };
  #fiddle: Fiddle;
  /** The draft of an example that was tried and left, which the next one may write over. */
  #spare: string | null = null;
  /** The drafts that a replacement has left, to which Undo may return. */
  #left: { draft: Draft; fiddle: Fiddle }[] = [];

  constructor(opened: Fiddle) {
    this.#fiddle = opened;
  }

  /** The tab has opened a stored draft. One that another tab may be writing to is only copied. */
  opened(fiddle: Fiddle, draft: Draft, own: boolean): void {
    this.#fiddle = fiddle;
    this.#draft = own ? draft : { ...draft, id: newDraftId() };
  }

  /** The draft to write the fiddle to. `other` says that it has taken the last one's place whole. */
  changed(fiddle: Fiddle, other: boolean): Draft {
    const before = this.#fiddle;
    const current = this.#draft;
    this.#fiddle = fiddle;
    if (other) {
      const earlier = this.#left.findLast((left) => sameWork(left.fiddle, fiddle));
      this.#left = this.#left.filter((left) => left !== earlier).slice(-LEFT_DRAFTS);
      if (current.tried) this.#spare = current.id;
      else this.#left.push({ draft: current, fiddle: before });
      if (earlier) return (this.#draft = earlier.draft);
      const id = this.#spare ?? newDraftId();
      this.#spare = null;
      return (this.#draft = { id, tried: true });
    }
    const tried = current.tried && sameWork(before, fiddle);
    return (this.#draft = { id: current.id, tried });
  }
}
