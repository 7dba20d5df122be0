import { newestFirst, type Alert, type AlertTest, type Rule } from '@streamfiddle/core/rules';
import { untrack } from 'svelte';
import type { LiveRules } from './live-rules.svelte';
import { PacedFeed } from './paced-feed';

/** A search downloads logs of up to 8 MB, so it waits for a pause in typing. */
const PAUSE_MS = 300;

function matcher(filter: string, rules: Rule[]): AlertTest {
  const words = filter.toLowerCase().split(/\s+/).filter(Boolean);
  return ({ ruleId, values }) => {
    const text = [rules.find(({ id }) => id === ruleId)?.name, ...values].join(' ').toLowerCase();
    return words.every((word) => text.includes(word));
  };
}

/**
 * The alerts that match a filter. The feed holds only a rule's latest, so the log of a rule that
 * has more is read again. Make it while a component starts, and it ends with that component.
 */
export class AlertSearch {
  readonly #live: LiveRules;
  readonly #filter: () => string;
  /** `until` has, by run, how far the log must be read before nothing is missing. */
  #reading = $state.raw<{ paced: PacedFeed; until: Record<string, number> } | null>(null);

  constructor(live: LiveRules, filter: () => string) {
    this.#live = live;
    this.#filter = () => filter().trim();
    const subject = $derived(
      JSON.stringify([this.#filter(), this.#overflowing.map(({ runId, name }) => [runId, name])]),
    );
    $effect(() => (subject ? untrack(() => this.#read()) : undefined));
  }

  /** Newest first. */
  get alerts(): Alert[] {
    const { feed, rules } = this.#live;
    if (this.#filter() === '') return feed.alerts(rules);
    const reread = this.#reread;
    const latest = feed.alerts(rules.filter((rule) => !reread.includes(rule)));
    const found = this.#reading?.paced.current.alerts(reread) ?? [];
    return newestFirst([...latest.filter(matcher(this.#filter(), rules)), ...found]);
  }

  /** Older alerts are still being read. */
  get pending(): boolean {
    return this.#reread.length < this.#overflowing.length;
  }

  /** Some log no longer reaches back to its start. */
  get partial(): boolean {
    return this.#reread.some((rule) => this.#reading?.paced.current.hasGaps(rule));
  }

  get #overflowing(): Rule[] {
    const { feed, rules } = this.#live;
    return this.#filter() === '' ? [] : rules.filter((rule) => feed.overflows(rule));
  }

  get #reread(): Rule[] {
    const reading = this.#reading;
    return this.#overflowing.filter(
      (rule) =>
        reading && reading.paced.current.cursor(rule) >= (reading.until[rule.runId] ?? Infinity),
    );
  }

  #read(): () => void {
    const rules = this.#overflowing;
    const paced = new PacedFeed(matcher(this.#filter(), rules));
    const timer = setTimeout(() => {
      const { feed } = this.#live;
      const until = Object.fromEntries(rules.map((rule) => [rule.runId, feed.cursor(rule)]));
      paced.follow(rules);
      this.#reading = { paced, until };
    }, PAUSE_MS);
    return () => {
      clearTimeout(timer);
      paced.close();
      this.#reading = null;
    };
  }
}
