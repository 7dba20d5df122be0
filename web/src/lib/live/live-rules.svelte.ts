import type {
  AlertFeed,
  DeletedRule,
  LiveState,
  NewRule,
  PastStream,
  RestartTerms,
  Rule,
  RuleChange,
  SentEvent,
  Stream,
  StreamChange,
} from '@streamfiddle/core/rules';
import { RuleDrafts } from '@streamfiddle/document';
import { createSubscriber } from 'svelte/reactivity';
import { api, ApiError, type RequestOptions } from '$lib/api/client';
import type { Room } from '$lib/room/room.svelte';
import { PacedFeed } from './paced-feed';

const SERIES_COLOURS = 5;

/** Whether to start the stream over. */
export interface RestartQuestion {
  /** Null where the person has asked for just that. */
  cause: string | null;
  answer(restart: boolean): void;
}

/** A room's stream, its rules and their alerts, kept current while the view is open. */
export class LiveRules {
  stream = $state.raw<Stream | null>(null);
  rules = $state.raw<Rule[]>([]);
  /** Why the server could not read them, the last time that it tried. */
  trouble = $state<string | null>(null);
  question = $state.raw<RestartQuestion | null>(null);

  readonly #room: Room;
  readonly #paced = new PacedFeed();
  readonly #drafts: RuleDrafts;
  readonly #followDocument: () => void;
  // eslint-disable-next-line svelte/prefer-svelte-reactivity -- it changes only together with `rules`
  readonly #colours = new Map<string, number>();

  constructor(room: Room) {
    this.#room = room;
    const { doc } = room.workspace;
    this.#drafts = new RuleDrafts(doc);
    this.#followDocument = createSubscriber((update) => {
      doc.on('update', update);
      return () => doc.off('update', update);
    });
    room.channel.watchLive((state) => this.#receive(state));
  }

  get canEdit(): boolean {
    return this.#room.workspace.canRun;
  }

  /** What is shown may be out of date. */
  get offline(): boolean {
    return this.#room.link.connected === false;
  }

  /** What reads it is brought up to date a few times a second. */
  get feed(): AlertFeed {
    return this.#paced.current;
  }

  /** A rule keeps its colour while others come and go. */
  colourOf(ruleId: string): string {
    return `var(--series-${(this.#colours.get(ruleId) ?? 0) + 1})`;
  }

  /** The SQL of its rules as people are editing it. What reads it follows their typing. */
  get drafts(): RuleDrafts {
    this.#followDocument();
    return this.#drafts;
  }

  /** This and the like answer false if it would start the stream over and the person declines. */
  changeStream(change: StreamChange): Promise<boolean> {
    return this.#askingFirst((terms) =>
      api.put(this.#path('stream'), { ...change, ...terms }, this.#options),
    );
  }

  async restartStream(): Promise<void> {
    if (await this.#ask(null)) await this.#post('stream/restart', this.#signature);
  }

  pastStreams(): Promise<PastStream[]> {
    return api.get(this.#path('stream/past'), { token: this.#room.token });
  }

  restoreStream(id: string): Promise<void> {
    return this.#post(`stream/past/${id}/restore`, this.#signature);
  }

  sendEvent(event: SentEvent): Promise<void> {
    return this.#post('stream/events', event);
  }

  addRule(rule: NewRule): Promise<boolean> {
    return this.#askingFirst((terms) =>
      api.post(this.#path('rules'), { ...rule, ...terms }, this.#options),
    );
  }

  beginDraft(ruleId: string): Promise<void> {
    return api.post(this.#path(`rules/${ruleId}/draft`), undefined, this.#options);
  }

  changeRule({ id }: Rule, change: RuleChange): Promise<boolean> {
    return this.#askingFirst((terms) =>
      api.put(this.#path(`rules/${id}`), { ...change, ...terms }, this.#options),
    );
  }

  deleteRule({ id }: Rule): Promise<void> {
    return this.#then(api.delete(this.#path(`rules/${id}`), this.#options));
  }

  deletedRules(): Promise<DeletedRule[]> {
    return api.get(this.#path('deleted-rules'), { token: this.#room.token });
  }

  clearAlerts(): Promise<void> {
    return this.#post('alerts/clear');
  }

  close(): void {
    this.question?.answer(false);
    this.#room.channel.watchLive(null);
    this.#paced.close();
  }

  get #options(): RequestOptions {
    return { token: this.#room.token, once: true };
  }

  get #signature(): RestartTerms {
    return { by: this.#room.people.name };
  }

  #post(rest: string, body?: unknown): Promise<void> {
    return this.#then(api.post(this.#path(rest), body, this.#options));
  }

  #ask(cause: string | null): Promise<boolean> {
    this.question?.answer(false);
    return new Promise((resolve) => {
      const question = {
        cause,
        answer: (restart: boolean) => {
          if (this.question === question) this.question = null;
          resolve(restart);
        },
      };
      this.question = question;
    });
  }

  async #askingFirst(request: (terms: RestartTerms) => Promise<unknown>): Promise<boolean> {
    try {
      await this.#then(request({ keepStream: true }));
    } catch (error) {
      if (!(error instanceof ApiError && error.code === 'WOULD_RESTART')) throw error;
      if (!(await this.#ask(error.message))) return false;
      await this.#then(request(this.#signature));
    }
    return true;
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
    this.#paced.follow(rules);
    for (const id of this.#colours.keys()) {
      if (!rules.some((rule) => rule.id === id)) this.#colours.delete(id);
    }
    for (const rule of rules) {
      if (!this.#colours.has(rule.id)) this.#colours.set(rule.id, this.#leastUsedColour());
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
}
