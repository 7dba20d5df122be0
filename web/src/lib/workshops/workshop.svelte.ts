import type { Fiddle } from '@streamfiddle/core/fiddles';
import type { LessonView, Outcome, PageView } from '@streamfiddle/teaching/lessons';
import {
  classPages,
  splitPageKey,
  type LearnerChange,
  type LearnerView,
  type PadRoom,
  type Steering,
  type TrainerView,
} from '@streamfiddle/teaching/workshops';
import { SvelteMap } from 'svelte/reactivity';
import { api, isRefusal } from '$lib/api/client';
import { connection } from '$lib/runs/connection';
import { forgetRoomCopy } from '$lib/share/room-tokens';
import { attempt } from '$lib/ui/attempt';

const RETRY_MS = 2000;

async function loadLesson(id: string): Promise<LessonView> {
  return api.get(`/api/lessons/${id}`);
}

/** A workshop as one person sees it, kept up to date across lost connections. */
export class Workshop<View extends LearnerView | TrainerView> {
  readonly code: string;
  readonly token: string;
  view: View;
  /** Under their keys, pushed fiddles among them. */
  pages: PageView[];
  connected = $state(true);
  /** The token no longer opens the workshop. */
  removed = $state(false);
  #lesson: LessonView;
  #refreshing: Promise<void> | null = null;
  #outdated = false;
  #retry: ReturnType<typeof setTimeout> | undefined;
  #watching = false;
  readonly #rooms = new SvelteMap<string, PadRoom>();

  private constructor(token: string, view: View, lesson: LessonView) {
    this.code = view.code;
    this.token = token;
    this.#lesson = lesson;
    this.view = $state.raw(view);
    this.pages = $state.raw(classPages(lesson, view.pushed));
  }

  /** Null if the token is not one for that role. */
  static async open<View extends LearnerView | TrainerView>(
    role: View['role'],
    code: string,
    token: string | null,
  ): Promise<Workshop<View> | null> {
    if (token === null) return null;
    try {
      const view = await api.get<View>(`/api/workshops/${code}`, { token });
      return view.role === role ? new Workshop(token, view, await loadLesson(view.lessonId)) : null;
    } catch (error) {
      if (isRefusal(error)) return null;
      throw error;
    }
  }

  path(rest = ''): string {
    return `/api/workshops/${this.code}${rest}`;
  }

  page(key: string | null): PageView | undefined {
    return this.pages.find(({ id }) => id === key);
  }

  /** Follows the workshop's changes until the returned function is called. */
  watch(): () => void {
    const { code, token } = this;
    const refresh = (): void => void this.refresh();
    const lost = (): void => void (this.connected = false);
    this.#watching = true;

    const listening = connection.socket().then((socket) => {
      // Fetching after the watch is in place leaves no moment in which a change could be missed.
      const subscribe = (): void => void socket.emit('workshop:watch', { code, token }, refresh);
      socket.on('connect', subscribe).on('disconnect', lost).on('workshop:changed', refresh);
      if (socket.connected) subscribe();
      return () => {
        socket.off('connect', subscribe).off('disconnect', lost).off('workshop:changed', refresh);
        if (socket.connected) socket.emit('workshop:unwatch');
      };
    });
    listening.catch(lost);

    return () => {
      this.#watching = false;
      clearTimeout(this.#retry);
      listening.then((stop) => stop(), lost);
    };
  }

  /** One fetch at a time, and one more if anything changed meanwhile. Never rejects. */
  refresh(): Promise<void> {
    this.#outdated = true;
    this.#refreshing ??= this.#catchUp().finally(() => (this.#refreshing = null));
    return this.#refreshing;
  }

  steer(steering: Steering): Promise<boolean> {
    return this.act(api.put(this.path(), steering, this));
  }

  changeMe(change: LearnerChange): Promise<boolean> {
    return this.act(api.put(this.path('/me'), change, this));
  }

  lowerHand(learnerId: string): Promise<boolean> {
    return this.act(api.delete(this.path(`/learners/${learnerId}/hand`), this));
  }

  removeLearner(learnerId: string): Promise<boolean> {
    return this.act(api.delete(this.path(`/learners/${learnerId}`), this));
  }

  /** Resolves with the new page's key, or with undefined once the person is told why not. */
  async push(fiddle: Fiddle): Promise<string | undefined> {
    const request = api.post<{ page: string }>(this.path('/fiddles'), fiddle, this);
    return (await this.act(request)) ? (await request).page : undefined;
  }

  takeBack(pushed: string): Promise<boolean> {
    return this.act(api.delete(this.path(`/fiddles/${splitPageKey(pushed).pageId}`), this));
  }

  outcome(page: string): Promise<Outcome> {
    return api.get(this.path(`/outcome?page=${encodeURIComponent(page)}`), this);
  }

  /** With no server in reach, a page that has been open before opens from this browser's copy. */
  async openRoom(page: string, pad?: string): Promise<PadRoom> {
    const view: LearnerView | TrainerView = this.view;
    const place = `${pad ?? (view.role === 'learner' ? view.pad : '')} ${page}`;
    try {
      const room = await api.post<PadRoom>(this.path('/rooms'), { page, pad }, this);
      this.#rooms.set(place, room);
      return room;
    } catch (error) {
      const known = this.#rooms.get(place);
      if (known && !isRefusal(error)) return known;
      throw error;
    }
  }

  /** Deletes this browser's copies of the pages that were opened, bar any with edits still to send. */
  forgetCopies(): void {
    for (const { id } of this.#rooms.values()) forgetRoomCopy(id);
  }

  /** Shows a failure to the person. Once it resolves, the view holds the request's effect. */
  async act(request: Promise<unknown>): Promise<boolean> {
    const done = await attempt(request);
    await this.refresh();
    return done;
  }

  async #catchUp(): Promise<void> {
    clearTimeout(this.#retry);
    try {
      while (this.#outdated) {
        this.#outdated = false;
        const view = await api.get<View>(this.path(), this);
        const moved = view.lessonId !== this.view.lessonId;
        if (moved) this.#lesson = await loadLesson(view.lessonId);
        if (moved || JSON.stringify(view.pushed) !== JSON.stringify(this.view.pushed)) {
          this.pages = classPages(this.#lesson, view.pushed);
        }
        this.view = view;
        this.connected = true;
      }
    } catch (error) {
      this.removed = isRefusal(error);
      this.connected = false;
      if (this.#watching && !this.removed)
        this.#retry = setTimeout(() => void this.refresh(), RETRY_MS);
    }
  }
}
