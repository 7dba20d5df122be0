import type { Question, Spellings } from '@streamfiddle/table-data/reading';

export interface Entry {
  /** Stores the cells, or else gives the question that stands in the way. */
  attempt(chosen: Spellings): Question | null;
  cancelled?(): void;
}

/** Cells on their way into a table, which wait here while a question about them is open. */
export class CellEntry {
  #waiting = $state.raw<{ entry: Entry; chosen: Spellings; question: Question } | null>(null);

  get question(): Question | null {
    return this.#waiting?.question ?? null;
  }

  begin(entry: Entry, chosen: Spellings = {}): void {
    const question = entry.attempt(chosen);
    if (question) this.#waiting = { entry, chosen, question };
  }

  answer(answer: Spellings): void {
    const waiting = this.#waiting;
    this.#waiting = null;
    if (waiting) this.begin(waiting.entry, { ...waiting.chosen, ...answer });
  }

  cancel(): void {
    const waiting = this.#waiting;
    this.#waiting = null;
    waiting?.entry.cancelled?.();
  }
}
