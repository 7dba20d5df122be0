import type { Fiddle } from '@streamfiddle/core/fiddles';
import type { RunRequestInput } from '@streamfiddle/core/runs';
import { messageOf } from '$lib/api/client';
import { FollowedRun, requestRun, type RunHandle } from '$lib/runs/followed-run.svelte';
import { toast, toasts } from '$lib/ui/toasts.svelte';

/** Null means that the run will be shown by other means. */
export type StartRun = (request: RunRequestInput) => Promise<RunHandle | null>;

/** The last result stays this long, so that a quick run takes its place whole, without a blink. */
const HAND_OVER_MS = 100;

/** The run beside a fiddle: starting it, stopping it, and following one in place of another. */
export class ShownRun {
  run = $state.raw<FollowedRun | null>(null);
  fiddle = $state.raw<Fiddle | null>(null);
  /** A run has been asked for, and is not yet shown. */
  starting = $state(false);

  #stopOnceStarted = false;
  #closed = false;
  /** Where there is one, runs are not this person's own to end. */
  readonly #startShared: StartRun | undefined;
  readonly #onOtherRun: () => void;

  constructor(startShared: StartRun | undefined, onOtherRun: () => void) {
    this.#startShared = startShared;
    this.#onOtherRun = onOtherRun;
  }

  get running(): boolean {
    return this.starting || (this.run !== null && !this.run.state.ended && !this.run.lost);
  }

  /** Never rejects: a refusal is shown to the user. */
  async start(request: RunRequestInput, fiddle: Fiddle): Promise<void> {
    if (this.starting) return;
    this.starting = true;
    this.#stopOnceStarted = false;
    toasts.withdraw(this);
    try {
      this.#stopOwn();
      const handle = await (this.#startShared ?? requestRun)(request);
      if (handle) await this.#follow(handle, fiddle);
    } catch (error) {
      toast(`Not run. ${messageOf(error)}`, { tone: 'danger', topic: this });
    } finally {
      this.starting = false;
    }
  }

  async stop(): Promise<void> {
    if (this.starting) {
      this.#stopOnceStarted = true;
      return;
    }
    await this.run?.stop().catch((error: unknown) => {
      toast(`Not stopped. ${messageOf(error)}`, { tone: 'danger', topic: this });
    });
  }

  show(run: FollowedRun | null, fiddle: Fiddle | null): void {
    if (run === this.run) return;
    if (run && run.id === this.run?.id && run.live && this.run.live) {
      this.run.token ??= run.token;
      run.close();
      return;
    }
    if (run?.id !== this.run?.id) this.#onOtherRun();
    this.run?.close();
    this.run = run;
    this.fiddle = run && fiddle;
  }

  /** Stops a run of this person's own and takes it off the screen. A room's run stays. */
  dismiss(): void {
    if (this.#startShared) return;
    this.#stopOwn();
    this.show(null, null);
  }

  close(): void {
    this.#closed = true;
    this.#stopOwn();
    this.run?.close();
  }

  async #follow({ id, token }: RunHandle, fiddle: Fiddle): Promise<void> {
    const run = FollowedRun.watch(id, token);
    if (!this.#startShared) {
      const impatience = new Promise((resolve) => setTimeout(resolve, HAND_OVER_MS));
      await Promise.race([run.ended(), impatience]);
    }
    this.show(run, fiddle);
    this.starting = false;
    if (this.#stopOnceStarted) void this.stop();
    if (this.#closed) this.close();
  }

  /** If this fails, the server ends the run once nobody has watched it for a while. */
  #stopOwn(): void {
    if (this.#startShared || !this.run?.token || this.run.state.ended) return;
    this.run.stop().catch(() => undefined);
  }
}
