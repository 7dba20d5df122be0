import type { StateChange, StateEntry, StateSection } from '@streamfiddle/core/trace';
import { countUpTo } from './count-up-to';

/** What an operator holds just after a step, and what that step did to it. */
export interface OperatorState {
  sections: StateSection[];
  /** Oldest first. */
  entries: StateEntry[];
  /** The rows and accumulators that it holds. */
  rows: number;
  unreadable: string | undefined;
  /** `before` is the entry that it replaced. */
  put: { entry: StateEntry; before: StateEntry | undefined }[];
  removed: StateEntry[];
  expired: StateEntry[];
}

/** A change with all that it overwrote, so that it can be undone. */
interface Reversible extends Omit<OperatorState, 'entries'> {
  step: number;
}

/** One operator's state over a run. Moving between two steps costs the changes between them. */
export class StateHistory {
  readonly #changes: Reversible[] = [];
  readonly #latest = new Map<number, StateEntry>();
  readonly #shown = new Map<number, StateEntry>();
  #applied = 0;

  add(change: StateChange, step: number): void {
    const last = this.#changes.at(-1);
    const sections = last?.sections ?? [];
    const put = (change.put ?? []).map((entry) => {
      const before = this.#latest.get(entry.id);
      this.#latest.set(entry.id, entry);
      return { entry, before };
    });
    this.#changes.push({
      step,
      sections: change.sections ? [...sections, ...change.sections] : sections,
      rows: change.rows,
      unreadable: change.unreadable ?? last?.unreadable,
      put,
      removed: this.#takeOut(change.removed),
      expired: this.#takeOut(change.expired),
    });
  }

  at(step: number): OperatorState {
    const count = countUpTo(this.#changes, step);
    for (const change of this.#changes.slice(this.#applied, count)) this.#apply(change);
    for (const change of this.#changes.slice(count, this.#applied).reverse()) this.#undo(change);
    this.#applied = count;
    const last = this.#changes[count - 1];
    const own = last?.step === step ? last : undefined;
    return {
      sections: last?.sections ?? [],
      entries: [...this.#shown.values()].sort((a, b) => a.id - b.id),
      rows: last?.rows ?? 0,
      unreadable: last?.unreadable,
      put: own?.put ?? [],
      removed: own?.removed ?? [],
      expired: own?.expired ?? [],
    };
  }

  sizes(steps: number): number[] {
    const sizes = new Array<number>(steps).fill(0);
    this.#changes.forEach(({ step, rows }, index) => {
      sizes.fill(rows, step, this.#changes[index + 1]?.step);
    });
    return sizes;
  }

  #takeOut(ids: readonly number[] = []): StateEntry[] {
    return ids.flatMap((id) => {
      const entry = this.#latest.get(id);
      this.#latest.delete(id);
      return entry ?? [];
    });
  }

  #apply({ put, removed, expired }: Reversible): void {
    for (const { entry } of put) this.#shown.set(entry.id, entry);
    for (const { id } of [...removed, ...expired]) this.#shown.delete(id);
  }

  #undo({ put, removed, expired }: Reversible): void {
    for (const entry of [...removed, ...expired]) this.#shown.set(entry.id, entry);
    for (const { entry, before } of [...put].reverse()) {
      if (before) this.#shown.set(entry.id, before);
      else this.#shown.delete(entry.id);
    }
  }
}
