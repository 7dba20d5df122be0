/** What one fiddle or run may use. An operator can change each; see docs/settings.md. */
export interface Limits {
  panelCharacters: number;
  statements: number;
  /** Flink jobs running at once within one run. */
  jobsPerRun: number;
  /** Runs at work. As many again may rest, waiting for sent events. */
  openRunsPerWorker: number;
  /** Runs that a worker plans at once: planning is CPU-bound, so more only adds latency. */
  planningRunsPerWorker: number;
  /** Runs planned ahead of Run, while someone pauses in typing. Each person has at most one. */
  preparedRunsPerWorker: number;
  tableDataBytes: number;
  changelogRows: number;
  /** All of a run's log as it is stored: rows, steps and reports. */
  changelogBytes: number;
  /** Restarted by each event sent into the run. */
  runSeconds: number;
  unwatchedSeconds: number;
  /** For one statement. */
  planningSeconds: number;
  /** Of CPU time, for one statement of the check that is made as someone types. */
  checkSeconds: number;
  /** Of CPU time in which a task takes and emits no row. */
  rowSeconds: number;
  /** By overlapping windows, or by UNNEST. */
  rowsFromOneRow: number;
  /** For a job or the planner to stop. One that does not is in a loop that only a new engine ends. */
  stopSeconds: number;
  /** An engine that gives no sign of life for this long is replaced. */
  engineHangSeconds: number;
  /** An engine that was started on demand is stopped after this long without work. */
  idleEngineSeconds: number;
  /** Events of one job that are stepped, and turns that its tables take when they are not. */
  tracedEvents: number;
  /** What a run's steps hold of operators' rows and state. It is not part of `changelogBytes`. */
  recordingBytes: number;
  /** Events sent into one run; each adds a step to its log. */
  sentEvents: number;
  /** A room's Yjs document: its fiddle, and what Yjs remembers of past edits. */
  roomBytes: number;
  /** On each server. A browser opens two. Editors do not count the viewers, and hosts always get in. */
  socketsPerRoom: number;
  rulesPerRoom: number;
  /** Counted apart from `openRunsPerWorker`, so that rules never take a run's slot. */
  rulesPerWorker: number;
  /** How far back in a room's stream a rule can start, or be resumed exactly. */
  streamHistoryEvents: number;
  /** What one address may store for good, through each server. */
  storedMegabytesPerDay: number;
}

const MEGABYTE = 1024 * 1024;

export const DEFAULT_LIMITS: Readonly<Limits> = {
  panelCharacters: 100_000,
  statements: 500,
  jobsPerRun: 8,
  openRunsPerWorker: 40,
  planningRunsPerWorker: 3,
  preparedRunsPerWorker: 32,
  tableDataBytes: 5 * MEGABYTE,
  changelogRows: 100_000,
  changelogBytes: 32 * MEGABYTE,
  runSeconds: 15 * 60,
  unwatchedSeconds: 60,
  planningSeconds: 45,
  checkSeconds: 5,
  rowSeconds: 10,
  rowsFromOneRow: 1_000_000,
  stopSeconds: 15,
  engineHangSeconds: 30,
  idleEngineSeconds: 10 * 60,
  tracedEvents: 5000,
  recordingBytes: 12 * MEGABYTE,
  sentEvents: 10_000,
  roomBytes: 16 * MEGABYTE,
  socketsPerRoom: 600,
  rulesPerRoom: 20,
  rulesPerWorker: 120,
  streamHistoryEvents: 500_000,
  storedMegabytesPerDay: 1024,
};
