import type { Clock } from '../fiddles/choices';
import type { Mode, Span } from '../fiddles/fiddle';
import type { Change, Column, Table } from '../tables/table';
import { endsAllInput } from '../trace/end-of-input';
import type { JobProgress } from '../trace/job';
import type { Advice, Operator } from '../trace/operator';
import type { Part } from '../trace/part';
import type { Step, TraceInput, Waiting } from '../trace/step';
import { ChangelogTable } from './changelog-table';
import type { RunError } from './run-error';
import type { Notice } from './notice';
import type { RunEvent, RunStatus, StopReason } from './run-event';

export interface ResultState {
  readonly sink: string | null;
  readonly columns: Column[];
  readonly key: number[];
  readonly statement: Span;
  readonly changelog: Change[];
  readonly table: ChangelogTable;
}

export interface JobState {
  readonly results: number[];
  readonly mode: Mode;
  readonly statement: Span | undefined;
  readonly operators: Operator[];
  readonly parts?: Part[] | undefined;
  explain: string | null;
  advice: Advice[];
  progress: JobProgress | null;
  ended: boolean;
}

export interface TraceState {
  readonly result: number;
  readonly job: number;
  readonly ends?: number[] | undefined;
  readonly inputs: TraceInput[];
  /** Absent for the real clock. */
  readonly clock?: Clock | undefined;
  /** Whether the inputs still take events. */
  open: boolean;
  /** An input that ends before the others has an end step too, which names its table. */
  readonly steps: Step[];
}

/** A job whose INSERT feeds the traced result. Its steps count no rows in `rowsAfter`. */
export interface UpstreamTrace {
  readonly job: number;
  readonly inputs: TraceInput[];
  readonly steps: Step[];
}

/** The fold of a run's log, which every view of a run is drawn from. It changes in place. */
export class RunState {
  /** The last event applied: the cursor to resume from. */
  seq = 0;
  status: RunStatus = 'queued';
  place: number | null = null;
  flinkVersion: string | null = null;
  cached = false;
  /** Set where only a part of the fiddle ran. */
  selection: Span | null = null;
  /** Set where a CTE or view ran in the place of its query. */
  part: string | null = null;
  stopReason: StopReason | null = null;
  error: RunError | null = null;
  elapsedMs = 0;
  tables: Table[] = [];
  results: ResultState[] = [];
  jobs: JobState[] = [];
  notices: Notice[] = [];
  trace: TraceState | null = null;
  upstream: UpstreamTrace[] = [];
  waiting: Waiting[] = [];

  get ended(): boolean {
    return this.status !== 'queued' && this.status !== 'running';
  }

  /** Ignores an event that it already has, so delivery may repeat. */
  apply(event: RunEvent): void {
    if (event.seq <= this.seq) return;
    this.seq = event.seq;
    this.elapsedMs = event.at;
    switch (event.type) {
      case 'queued':
        this.place = event.place;
        break;
      case 'started':
        this.status = 'running';
        this.place = null;
        this.flinkVersion = event.flinkVersion;
        this.cached = event.cached;
        break;
      case 'selection':
        this.selection = event.selection;
        break;
      case 'part':
        this.part = event.part;
        break;
      case 'sent':
        break;
      case 'restarted':
        this.results = [];
        this.jobs = [];
        this.trace = null;
        this.upstream = [];
        this.waiting = [];
        this.notices = [{ message: event.message }];
        break;
      case 'tables':
        this.tables = event.tables;
        break;
      case 'result': {
        const { sink, columns, key, statement } = event;
        const table = new ChangelogTable(key);
        this.results[event.result] = { sink, columns, key, statement, changelog: [], table };
        break;
      }
      case 'rows': {
        const result = this.results[event.result];
        for (const change of event.rows) {
          result?.changelog.push(change);
          result?.table.apply(change);
        }
        break;
      }
      case 'notice':
        this.notices.push(event.notice);
        break;
      case 'job': {
        const { results, mode, statement, operators, parts } = event;
        const facts = { results, mode, statement, operators, parts };
        this.jobs[event.job] = {
          ...facts,
          explain: null,
          advice: [],
          progress: null,
          ended: false,
        };
        break;
      }
      case 'explain':
        this.#updateJob(event.job, { explain: event.text, advice: event.advice });
        break;
      case 'progress':
        this.#updateJob(event.job, { progress: event.progress, ended: event.ended });
        break;
      case 'trace': {
        const { result, job, ends, inputs, open, clock } = event;
        this.trace = { result, job, ends, inputs, open, clock, steps: [] };
        break;
      }
      case 'step':
        this.trace?.steps.push(event.step);
        if (this.trace && endsAllInput(event.step)) this.trace.open = false;
        break;
      case 'upstream':
        this.upstream.push({ job: event.job, inputs: event.inputs, steps: [] });
        break;
      case 'upstream-step':
        this.upstream.find(({ job }) => job === event.job)?.steps.push(event.step);
        break;
      case 'waiting':
        this.waiting = event.waiting;
        break;
      case 'ended':
        this.status = event.status;
        this.place = null;
        this.stopReason = event.stopReason;
        this.error = event.error;
        this.elapsedMs = event.elapsedMs;
        if (this.trace) this.trace.open = false;
        break;
    }
  }

  #updateJob(index: number, update: Partial<JobState>): void {
    const job = this.jobs[index];
    if (job) Object.assign(job, update);
  }
}
