import type { RunError, StopReason } from '@streamfiddle/core/runs';

/** Thrown, or given as an abort reason, to end a run as stopped. */
export class RunStop extends Error {
  constructor(readonly reason: StopReason) {
    super(`The run was stopped: ${reason}`);
  }
}

/** Thrown, or given as an abort reason, to end a run as failed. */
export class RunFailure extends Error {
  constructor(readonly error: RunError) {
    super(error.message);
  }
}
