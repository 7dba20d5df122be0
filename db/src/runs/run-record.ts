/** What is settled when a run is submitted. */
export interface RunRecord {
  id: string;
  /** Null for a run that only its room's editors, or nobody, may stop. */
  tokenHash: string | null;
  roomId: string | null;
  private: boolean;
  fiddleDigest: string;
  /** Equal for requests that may share a result, should it prove repeatable. */
  resultKey: string | null;
}

export interface RunInfo extends RunRecord {
  ended: boolean;
  /** Someone has asked it to stop, and it has yet to. */
  stopping: boolean;
  /** The worker that is executing it. */
  workerId: string | null;
}
