import type { WaitingRun } from '@streamfiddle/db/runs';
import { runToYield, type HeldSlot } from './crowding';

/** How long someone waits for a slot before another's run is stopped to make one. */
const PATIENCE_MS = 1000;
/** Longer than a job that is busy leaves between two reports. */
const IDLE_MS = 2500;
/** Places beyond the limit. A trainer's run may be endless, so it cannot take them all. */
const SPARE_PLACES = { trainer: 4, check: 8, other: 0 };

export interface PlacedRun extends HeldSlot {
  readonly stopping: boolean;
  /** How long it has done nothing but wait for someone to send an event. */
  readonly idleMs: number;
}

export type Opening<Run> = { yields: null } | { yields: Run; because: 'greed' | 'idleness' };

/**
 * A worker's runs. Those at work hold a slot each. As many again may rest, which is to stay open
 * for events without one.
 */
export class Places<Run extends PlacedRun> {
  readonly #limit: number;
  readonly #working = new Set<Run>();
  readonly #resting = new Set<Run>();

  constructor(limit: number) {
    this.#limit = limit;
  }

  get all(): Run[] {
    return [...this.#working, ...this.#resting];
  }

  get isFull(): boolean {
    return this.#working.size >= this.#limit;
  }

  add(run: Run): void {
    this.#working.add(run);
  }

  /** True if that frees a slot. */
  remove(run: Run): boolean {
    this.#resting.delete(run);
    return this.#working.delete(run);
  }

  /** Gives the number of slots that this has freed. */
  restIdleRuns(): number {
    const idle = [...this.#working].filter(({ idleMs }) => idleMs >= IDLE_MS);
    const rested = idle.slice(0, this.#limit - this.#resting.size);
    for (const run of rested) {
      this.#working.delete(run);
      this.#resting.add(run);
    }
    return rested.length;
  }

  /** How a waiting run can start though every slot is taken, if it can. */
  openingFor({ owner, kind, waitedMs }: WaitingRun): Opening<Run> | undefined {
    if (!this.isFull) return undefined;
    if (this.#working.size < this.#limit + SPARE_PLACES[kind]) return { yields: null };
    if (waitedMs < PATIENCE_MS || this.all.some(({ stopping }) => stopping)) return undefined;
    // Stopping a run at rest frees a slot only if an idle one can take its place.
    const hasIdle = [...this.#working].some(({ idleMs }) => idleMs >= IDLE_MS);
    const runs = hasIdle ? this.all : [...this.#working];
    const greedy = runToYield(runs, owner);
    if (greedy) return { yields: greedy, because: 'greed' };
    const [idlest] = hasIdle ? runs.sort((a, b) => b.idleMs - a.idleMs) : [];
    return idlest && { yields: idlest, because: 'idleness' };
  }
}
