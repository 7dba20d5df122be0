import type { Fiddle } from '@streamfiddle/core/fiddles';
import { messageOf } from '$lib/api/client';
import { FollowedRun } from '$lib/runs/followed-run.svelte';
import { runRequest, type StartOptions } from '$lib/workspace/run-request';

/** A variant has no Stop button, so an endless one is cut short. */
const VARIANT_SECONDS = 30;

/** The run of the variant that is being compared. Only this page sees it. */
export class VariantRun {
  run = $state.raw<FollowedRun | null>(null);
  #refusal = $state<string | null>(null);

  /** Why there is no run to show. */
  get obstacle(): string | null {
    return this.#refusal ?? this.run?.lost ?? null;
  }

  get problem(): string | null {
    return this.obstacle ?? this.run?.state.error?.message ?? null;
  }

  /** Returns the way to stop it. */
  start(fiddle: Fiddle, options: StartOptions = {}): () => void {
    const limits = { seconds: VARIANT_SECONDS };
    let wanted = true;
    const started = FollowedRun.start({
      ...runRequest(fiddle, options),
      limits,
      realTopics: false,
    });
    started.then(
      (followed) => wanted && (this.run = followed),
      (error: unknown) => wanted && (this.#refusal = messageOf(error)),
    );
    return () => {
      wanted = false;
      this.run = this.#refusal = null;
      // If this fails, the time limit ends it.
      started
        .then((followed) => {
          followed.close();
          return followed.state.ended ? undefined : followed.stop();
        })
        .catch(() => undefined);
    };
  }
}
