import { RunState, type RunEvent, type RunRequestInput } from '@streamfiddle/core/runs';
import type { RunInput, Step } from '@streamfiddle/core/trace';
import { api } from '$lib/api/client';
import { connection } from './connection';
import { snapshot } from './snapshot';
import { trimmed } from './trimmed';

export interface RunHandle {
  id: string;
  /** Lets its holder stop the run and send it events. */
  token?: string | null | undefined;
}

export function requestRun(request: RunRequestInput): Promise<RunHandle> {
  return api.post('/api/runs', request, { once: true });
}

/** The views of a trace cost more as it grows, so a long one is not drawn anew in every frame. */
const LONG_TRACE = { steps: 300, pauseMs: 200 };

/** One run's log, folded for the page. */
export class FollowedRun {
  readonly id: string;
  token: string | null;
  /** Replaced at most once a frame, however fast events come. */
  state = $state.raw(new RunState());
  connected = $state(true);
  /** Why the server cannot give the log. */
  lost = $state<string | null>(null);
  /** The log comes from the server, not from a recording that is fed to `apply`. */
  live = false;
  /** The page opened with it: nobody here asked for this run. */
  stored = false;
  /** For a log without end: about how many of each result's latest changes to keep. */
  keptChanges = Infinity;

  readonly #fold = new RunState();
  readonly #whenOver: (() => void)[] = [];
  #over = false;
  #frame: number | null = null;
  #pause: ReturnType<typeof setTimeout> | undefined;
  #unwatch: (() => void) | null = null;

  constructor(id: string, token: string | null = null) {
    this.id = id;
    this.token = token;
  }

  static watch(id: string, token: string | null = null): FollowedRun {
    const run = new FollowedRun(id, token);
    run.live = true;
    run.#unwatch = connection.watch(id, {
      cursor: () => run.#fold.seq,
      receive: (events) => run.apply(events),
      connected: (connected) => (run.connected = connected),
      refused: (message) => run.lose(message),
    });
    return run;
  }

  static async start(request: RunRequestInput): Promise<FollowedRun> {
    const { id, token } = await requestRun(request);
    return FollowedRun.watch(id, token);
  }

  apply(events: Iterable<RunEvent>): void {
    for (const event of events) this.#fold.apply(event);
    this.#fold.results = this.#fold.results.map((result) => trimmed(result, this.keptChanges));
    // A hidden tab gets no frames, and the end must not wait for one.
    if (this.#fold.ended) this.close();
    else if (typeof requestAnimationFrame === 'undefined') this.#publish();
    else if ((this.state.trace?.steps.length ?? 0) > LONG_TRACE.steps)
      this.#pause ??= setTimeout(() => this.#publish(), LONG_TRACE.pauseMs);
    else this.#frame ??= requestAnimationFrame(() => this.#publish());
  }

  /** Resolves once nothing more will come: the run has ended, is lost or is no longer followed. */
  async ended(): Promise<RunState> {
    if (!this.#over) await new Promise<void>((resolve) => this.#whenOver.push(resolve));
    return this.state;
  }

  stop(): Promise<void> {
    return api.post(`/api/runs/${this.id}/stop`, undefined, { token: this.token });
  }

  send(input: RunInput): Promise<Step> {
    return api.post(`/api/runs/${this.id}/input`, input, { token: this.token, once: true });
  }

  /** Stops following, and says why if the run had not ended. */
  lose(reason: string): void {
    if (!this.#fold.ended) this.lost = reason;
    this.close();
  }

  /** Stops following. The run itself goes on. */
  close(): void {
    this.#unwatch?.();
    this.#unwatch = null;
    this.#over = true;
    this.#publish();
    for (const resolve of this.#whenOver.splice(0)) resolve();
  }

  #publish(): void {
    if (this.#frame !== null) cancelAnimationFrame(this.#frame);
    clearTimeout(this.#pause);
    this.#frame = null;
    this.#pause = undefined;
    if (this.state.seq !== this.#fold.seq) this.state = snapshot(this.#fold, this.state);
  }
}
