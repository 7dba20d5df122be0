import type { FlinkFailure } from './protocol';

/** Flink, or the guard in front of it, turned a request down. The engine is fine. */
export class FlinkError extends Error {
  override readonly name = 'FlinkError';

  constructor(readonly failure: FlinkFailure) {
    super(failure.causes.at(-1)?.message);
  }
}

export type EngineLoss =
  /** Something outside ended the process, or the pool was closed. */
  | 'killed'
  /** It crashed or hung, through no known fault of this session. */
  | 'failed'
  /** This session's own statement or job could not be stopped any other way. */
  | 'runaway';

export class EngineLostError extends Error {
  override readonly name = 'EngineLostError';

  constructor(
    readonly loss: EngineLoss,
    message: string,
  ) {
    super(message);
  }
}
