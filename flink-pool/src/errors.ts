import type { FlinkFailure } from './protocol';

/** Flink, or the guard in front of it, turned a request down. The engine is fine. */
export class FlinkError extends Error {
  override readonly name = 'FlinkError';

  constructor(readonly failure: FlinkFailure) {
    super(failure.causes.at(-1)?.message);
  }
}

export type EngineLoss =
  | 'closed'
  /** Something outside ended the process. */
  | 'killed'
  /** It crashed or hung, and was doing nothing for this session at the time. */
  | 'failed'
  /** It crashed or hung while it worked for this session, among others. */
  | 'suspect'
  /** The same, while it worked for no other. */
  | 'only-suspect'
  /** It had to be replaced for another session's runaway. */
  | 'bystander'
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
