import type { Fiddle } from '@streamfiddle/core/fiddles';
import { messageOf } from '$lib/api/client';
import { FollowedRun } from '$lib/runs/followed-run.svelte';
import { runRequest } from '$lib/workspace/run-request';

/** A variant has no Stop button, so an endless one is cut short. */
const VARIANT_SECONDS = 30;

/** The run of the variant that is being compared. Only this page sees it. */
export class VariantRun {
  run = $state.raw<FollowedRun | null>(null);
  #refusal = $state<string | null>(null);

  get problem(): string | null {
    return this.#refusal ?? this.run?.state.error?.message ?? this.run?.lost ?? null;
  }

  /** Returns the way to stop it. */
  start(fiddle: Fiddle): () => void {
    const limits = { seconds: VARIANT_SECONDS };
    let wanted = true;
    const started = FollowedRun.start({ ...runRequest(fiddle, {}), limits });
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
