import { AlertFeed, type AlertTest, type Rule } from '@streamfiddle/core/rules';
import { createSubscriber } from 'svelte/reactivity';
import { connection } from '$lib/runs/connection';

/** Alerts may come thousands a second; nobody reads faster than this. */
const PACE_MS = 250;

/** Reads rules' logs into a feed, and has the page redrawn at a reader's pace. */
export class PacedFeed {
  readonly #feed: AlertFeed;
  readonly #watched = new Map<string, () => void>();
  #changed = false;

  readonly #subscribe = createSubscriber((update) => {
    const pacing = setInterval(() => {
      if (this.#changed) update();
      this.#changed = false;
    }, PACE_MS);
    return () => clearInterval(pacing);
  });

  constructor(wanted?: AlertTest) {
    this.#feed = new AlertFeed(wanted);
  }

  get current(): AlertFeed {
    this.#subscribe();
    return this.#feed;
  }

  /** From now on it reads the logs of these rules, and no others. */
  follow(rules: Rule[]): void {
    for (const [runId, unwatch] of this.#watched) {
      if (rules.some((rule) => rule.runId === runId)) continue;
      unwatch();
      this.#watched.delete(runId);
      this.#feed.forget(runId);
    }
    for (const rule of rules) {
      if (!this.#watched.has(rule.runId)) this.#watched.set(rule.runId, this.#watch(rule));
    }
  }

  close(): void {
    this.follow([]);
  }

  #watch(rule: Rule): () => void {
    return connection.watch(rule.runId, {
      cursor: () => this.#feed.cursor(rule),
      receive: (events) => {
        for (const event of events) this.#feed.apply(rule, event);
        this.#changed = true;
      },
    });
  }
}
