import {
  AlertFeed,
  type Alert,
  type LiveState,
  type NewRule,
  type Rule,
  type RuleChange,
  type SentEvent,
  type Stream,
  type StreamChange,
} from '@streamfiddle/core/rules';
import { api } from '$lib/api/client';
import type { Room } from '$lib/room/room.svelte';
import { connection } from '$lib/runs/connection';

/** Alerts may come thousands a second; nobody reads faster than this. */
const FEED_MS = 250;
const SERIES_COLOURS = 5;

/** A room's stream, its rules and their alerts, kept current while the view is open. */
export class LiveRules {
  stream = $state.raw<Stream | null>(null);
  rules = $state.raw<Rule[]>([]);
  /** Why the server could not read them, the last time that it tried. */
  trouble = $state<string | null>(null);

  #feedVersion = $state(0);
  #feedChanged = false;
  readonly #room: Room;
  readonly #feed = new AlertFeed();
  /* eslint-disable svelte/prefer-svelte-reactivity -- they change only together with `rules` */
  readonly #watched = new Map<string, () => void>();
  readonly #colours = new Map<string, number>();
  /* eslint-enable svelte/prefer-svelte-reactivity */
  readonly #stops: (() => void)[];

  constructor(room: Room) {
    this.#room = room;
    const feeding = setInterval(() => {
      if (this.#feedChanged) this.#feedVersion++;
      this.#feedChanged = false;
    }, FEED_MS);
    room.channel.watchLive((state) => this.#receive(state));
    this.#stops = [() => room.channel.watchLive(null), () => clearInterval(feeding)];
  }

  get canEdit(): boolean {
    return this.#room.workspace.canRun;
  }

  /** Newest first. */
  get alerts(): Alert[] {
    return this.#feedVersion === 0 ? [] : this.#feed.alerts(this.rules);
  }

  /** A rule keeps its colour while others come and go. */
  colourOf(ruleId: string): string {
    return `var(--series-${(this.#colours.get(ruleId) ?? 0) + 1})`;
  }

  changeStream(change: StreamChange): Promise<void> {
    return this.#then(api.put(this.#path('stream'), change, this.#options));
  }

  sendEvent(event: SentEvent): Promise<void> {
    return this.#then(api.post(this.#path('stream/events'), event, this.#options));
  }

  addRule(rule: NewRule): Promise<void> {
    return this.#then(api.post(this.#path('rules'), rule, this.#options));
  }

  changeRule({ id }: Rule, change: RuleChange): Promise<void> {
    return this.#then(api.put(this.#path(`rules/${id}`), change, this.#options));
  }

  deleteRule({ id }: Rule): Promise<void> {
    return this.#then(api.delete(this.#path(`rules/${id}`), this.#options));
  }

  clearAlerts(): Promise<void> {
    return this.#then(api.post(this.#path('alerts/clear'), undefined, this.#options));
  }

  close(): void {
    for (const stop of [...this.#stops, ...this.#watched.values()]) stop();
  }

  get #options(): { token: string } {
    return { token: this.#room.token };
  }

  #path(rest: string): string {
    return `/api/rooms/${this.#room.id}/${rest}`;
  }

  /** Resolves once the change shows. */
  async #then(change: Promise<unknown>): Promise<void> {
    await change;
    await this.#room.channel.refreshLive();
  }

  #receive(state: LiveState): void {
    if ('error' in state) {
      this.trouble = state.error;
      return;
    }
    this.#follow(state.rules);
    this.stream = state.stream;
    this.rules = state.rules;
    this.trouble = null;
  }

  #follow(rules: Rule[]): void {
    for (const [runId, unwatch] of this.#watched) {
      if (rules.some((rule) => rule.runId === runId)) continue;
      unwatch();
      this.#watched.delete(runId);
      this.#feed.forget(runId);
    }
    for (const id of this.#colours.keys()) {
      if (!rules.some((rule) => rule.id === id)) this.#colours.delete(id);
    }
    for (const rule of rules) {
      if (!this.#colours.has(rule.id)) this.#colours.set(rule.id, this.#leastUsedColour());
      if (!this.#watched.has(rule.runId)) this.#watched.set(rule.runId, this.#watch(rule));
    }
  }

  #leastUsedColour(): number {
    const used = [...this.#colours.values()];
    const uses = Array.from(
      { length: SERIES_COLOURS },
      (_, colour) => used.filter((c) => c === colour).length,
    );
    return uses.indexOf(Math.min(...uses));
  }

  #watch(rule: Rule): () => void {
    let cursor = 0;
    return connection.watch(rule.runId, {
      cursor: () => cursor,
      receive: (events) => {
        for (const event of events) this.#feed.apply(rule, event);
        cursor = Math.max(cursor, events.at(-1)?.seq ?? 0);
        this.#feedChanged = true;
      },
    });
  }
}
