import type { RunState, TraceState } from '@streamfiddle/core/runs';
import {
  type End,
  type Fate,
  type Lineage,
  type Origin,
  type Stage,
  type StateEntry,
  type StateSection,
  type Step,
} from '@streamfiddle/core/trace';
import { upstreamOf, readJobGraph } from '../plan';
import { lastWriteOf, rowsInEntry } from './entries';
import { JobTrails, type RecordedJob } from './job-trails';
import { Losses } from './losses';
import { ResultRows } from './result-rows';
import {
  addOutsidePart,
  isAddition,
  standsAt,
  type InputEvent,
  type Intake,
  type Place,
  type Row,
} from './rows';
import type { Trail } from './trail';
import {
  descendantsOf,
  originsOf,
  Survey,
  type Ending,
  type Horizon,
  type Surveyor,
} from './walks';

export type RecordedRun = Pick<RunState, 'trace' | 'upstream' | 'jobs' | 'results' | 'tables'>;

const UNRECORDED = 'It came after the end of the recording.';
const CUT_SHORT = 'The recording ends before the run does, so later rows are not known.';
const WRITER_UNRECORDED =
  'The recording of the INSERT that wrote one of its events ends before that row.';
const MOST_RELATED = 20;
/** Later than any step, and yet before what never happens. */
const LAST = Number.MAX_SAFE_INTEGER;

/** Lineage, both ways, for one traced run. It reads the log alone, and each step of it once. */
export class RunLineage {
  readonly traced: JobTrails;
  #run: RecordedRun;
  #trace: TraceState;
  readonly #jobs = new Map<number, JobTrails>();
  readonly #ends: Trail[];
  /** The operators that lead to the result, as a statement set has others too. */
  readonly #leading: Set<number>;
  readonly #result = new ResultRows();
  #unlinked: [InputEvent, Origin][] = [];

  constructor(run: RecordedRun, trace: TraceState) {
    this.#run = run;
    this.#trace = trace;
    const nodes = readJobGraph(run.jobs[trace.job]?.operators ?? []);
    const ends = nodes.filter(
      (it) => trace.ends?.includes(it.operator.id) ?? it.outputs.length === 0,
    );
    const key = run.results[trace.result]?.key ?? [];
    this.traced = this.#open(trace, { ends: ends.map(({ operator }) => operator.id), key });
    this.#ends = ends.flatMap(({ operator }) => this.traced.trails.get(operator.id) ?? []);
    this.#leading = new Set(upstreamOf(...ends).map(({ operator }) => operator.id));
  }

  /** Takes the same run at a later time. */
  catchUp(run: RecordedRun, trace: TraceState): void {
    this.#run = run;
    this.#trace = trace;
    for (const recording of [...run.upstream, trace]) {
      const job = this.#jobs.get(recording.job) ?? this.#open(recording);
      const from = job.recorded;
      job.catchUp(recording.steps);
      for (let at = from; at < job.recorded; at++) {
        const [event, origin] = [job.events.get(at), recording.steps[at]?.origin];
        if (event && origin) this.#unlinked.push([event, origin]);
      }
      if (job === this.traced) this.#readChanges(from);
    }
    this.#unlinked = this.#unlinked.filter(([event, origin]) => !this.#link(event, origin));
  }

  /** Null if the result has no such change. */
  ofChange(change: number): Lineage | null {
    if (!this.#run.results[this.#trace.result]?.changelog[change]) return null;
    const row = this.#result.at(change);
    return row ? this.#lineageOf([row]) : { steps: [], exact: false, doubt: UNRECORDED };
  }

  /** Of the row of the result's table after step `at` that carries this change's number. */
  ofTableRow(change: number, at = LAST): Lineage | null {
    const row = this.#result.inTable(change, at);
    return row ? this.#lineageOf([row]) : this.ofChange(change);
  }

  /** Of the nth change of any operator. */
  ofRow(operator: number, nth: number, job = this.traced.job): Lineage | null {
    const row = this.#trailAt({ job, operator })?.rows[nth];
    return row ? this.#lineageOf([row]) : null;
  }

  /** Of an entry of an operator's state after step `at`. Null for bookkeeping, such as a timer. */
  ofEntry(
    operator: number,
    entry: StateEntry,
    section: StateSection,
    at = LAST,
    job = this.traced.job,
  ): Lineage | null {
    const trail = this.#trailAt({ job, operator });
    const written = lastWriteOf(this.#stepsOf(job), operator, entry, at);
    const held = trail ? rowsInEntry(trail, entry, section, written < 0 ? at : written) : [];
    return held.length > 0 ? this.#lineageOf(held.map(({ row }) => row)) : null;
  }

  /** What had become of a step's event by the end of step `at`. Null if there is no such step. */
  fate(step: number, at = LAST, job = this.traced.job): Fate | null {
    const trails = this.#jobs.get(job);
    if (!trails || !this.#stepsOf(job)[step]) return null;
    const nothing = { changes: [], standing: [], end: null, ends: [], path: [] };
    if (step >= trails.recorded) return { ...nothing, exact: false, doubt: UNRECORDED };
    const event = trails.events.get(step);
    if (!event || step > this.#horizon(at)({ job, operator: 0 }))
      return { ...nothing, exact: true };

    const rows = [...descendantsOf(event, this.#horizon(at))];
    const results = rows.filter((row) => this.#result.has(row));
    const surveyor = this.#surveyor(at);
    const survey = new Survey(surveyor);
    const ending = results.length === 0 ? survey.endingOf(event.rows) : null;
    const standing = results.filter((row) => standsAt(row, at));
    const loss =
      results.length > 0 && standing.length === 0 ? this.#losses(surveyor).of(event) : null;
    const path = this.#pathOf(rows, at);
    const isCut = this.traced.recorded < Math.min(this.#trace.steps.length, at + 1);
    const doubt =
      path.map((stage) => this.#trailAt(stage)?.doubt).find(Boolean) ?? (isCut ? CUT_SHORT : null);
    return {
      changes: this.#result.placesOf(results),
      standing: this.#result.placesOf(standing),
      end: ending && this.#describe(ending),
      ends: this.#endingsOf(rows, at, ending ?? loss, survey).map((it) => this.#describe(it)),
      path,
      exact: !doubt,
      ...(doubt && { doubt }),
    };
  }

  /** Every event that was in no change of the result by the end of step `at`, by step, with its end. */
  stops(at = LAST, job = this.traced.job): Map<number, End> {
    return new Map([...this.endings(at, job)].map(([step, it]) => [step, this.#describe(it)]));
  }

  /**
   * The events that are in none of the rows that the result has after step `at`: those that never
   * reached it, and those that did and were lost. One that takes a row back has done its work.
   */
  leftOut(at = LAST, job = this.traced.job): Map<number, End> {
    const surveyor = this.#surveyor(at);
    const survey = new Survey(surveyor);
    const losses = this.#losses(surveyor);
    const isLeft = (row: Row): boolean => this.#result.has(row) && standsAt(row, at);
    const left = new Survey({ ...surveyor, isResult: isLeft });
    const found = new Map<number, End>();
    for (const [step, event] of this.#jobs.get(job)?.events ?? []) {
      if (job === this.traced.job && step > at) break;
      const { rows } = event;
      if (rows.some((row) => left.arrives(row) || (row.ends && !isAddition(row)))) continue;
      const ending = survey.shortfallOf(rows) ?? losses.of(event);
      if (ending) found.set(step, this.#describe(ending));
    }
    return found;
  }

  /** Those of `stops`, before they are put into words. */
  endings(at = LAST, job = this.traced.job): Map<number, Ending> {
    const survey = new Survey(this.#surveyor(at));
    const found = new Map<number, Ending>();
    for (const [step, { rows }] of this.#jobs.get(job)?.events ?? []) {
      if (job === this.traced.job && step > at) break;
      const ending = survey.shortfallOf(rows);
      if (ending) found.set(step, ending);
    }
    return found;
  }

  #open(
    { job, inputs }: Pick<TraceState, 'job' | 'inputs'>,
    result?: RecordedJob['result'],
  ): JobTrails {
    const { jobs, tables } = this.#run;
    const trails = new JobTrails({
      job,
      inputs,
      operators: jobs[job]?.operators ?? [],
      tables,
      ...(result && { result }),
    });
    this.#jobs.set(job, trails);
    return trails;
  }

  #stepsOf(job: number): readonly Step[] {
    return [this.#trace, ...this.#run.upstream].find((it) => it.job === job)?.steps ?? [];
  }

  #trailAt({ job, operator }: Place): Trail | undefined {
    return this.#jobs.get(job)?.trails.get(operator);
  }

  /** The step that wrote a row can be logged after the one that read it. */
  #link({ rows }: InputEvent, { job, operator, take }: Origin): boolean {
    const written = this.#trailAt({ job, operator })?.rows[take];
    for (const row of rows) {
      row.doubt = written ? null : WRITER_UNRECORDED;
      if (written) addOutsidePart(row, written);
    }
    return written !== undefined;
  }

  #readChanges(from: number): void {
    const { steps, result } = this.#trace;
    const [first = 0, end = 0] = [from, this.traced.recorded].map((it) => steps[it - 1]?.rowsAfter);
    const fresh = this.#ends.map(({ rows }) =>
      rows.slice(rows.findLastIndex(({ step }) => step < from) + 1),
    );
    this.#result.add(fresh, first, this.#run.results[result]?.changelog.slice(first, end) ?? []);
  }

  #lineageOf(rows: Row[]): Lineage {
    const { events, doubt } = originsOf(rows);
    const earlier = events
      .filter(({ job }) => job !== this.traced.job)
      .map(({ job, step }) => {
        const { table = null, values = null } = this.#stepsOf(job)[step] ?? {};
        return { job, step, table, values };
      });
    return {
      steps: events.filter(({ job }) => job === this.traced.job).map(({ step }) => step),
      exact: doubt === null,
      ...(doubt !== null && { doubt }),
      ...(earlier.length > 0 && { earlier }),
    };
  }

  #horizon(at: number): Horizon {
    return ({ job }) => (job === this.traced.job ? Math.min(at, LAST) : LAST);
  }

  #losses(surveyor: Surveyor): Losses {
    const isSink = (place: Place): boolean => this.#trailAt(place)?.operator.kind === 'sink';
    return new Losses(surveyor, isSink);
  }

  #surveyor(at: number): Surveyor {
    const depths = new Map<Place, number>();
    for (const job of [...this.#jobs.values()].sort((a, b) => a.job - b.job)) {
      for (const { place, operator } of job.trails.values()) {
        const aside =
          operator.kind === 'sink' || (job === this.traced && !this.#leading.has(operator.id));
        depths.set(place, aside ? -1 : depths.size);
      }
    }
    return {
      horizon: this.#horizon(at),
      isResult: (row) => this.#result.has(row),
      stopOf: (intake, last) => this.#trailAt(intake.place)?.stopOf(intake, last) ?? null,
      depthOf: (place) => depths.get(place) ?? 0,
    };
  }

  #intakesOf(rows: Row[], at: number): Intake[] {
    const horizon = this.#horizon(at);
    return rows.flatMap(({ intakes }) =>
      intakes.filter(({ step, place }) => step <= horizon(place)),
    );
  }

  /** One for each operator and reason. */
  #endingsOf(rows: Row[], at: number, first: Ending | null, survey: Survey): Ending[] {
    const all = this.#intakesOf(
      rows.filter((row) => isAddition(row) && (row.event || standsAt(row, at))),
      at,
    )
      .flatMap((intake) => survey.ownEnding(intake) ?? [])
      .sort((a, b) => survey.compare(a, b));
    const byPlace = new Map<string, Ending>();
    for (const ending of first ? [first, ...all] : all) {
      const id = JSON.stringify([ending.intake.place, ending.stop.reason]);
      if (!byPlace.has(id)) byPlace.set(id, ending);
    }
    return [...byPlace.values()];
  }

  #pathOf(rows: Row[], at: number): Stage[] {
    const stages = new Map<Place, Stage>();
    const reach = ({ place, step }: Row | Intake): Stage => {
      const stage = stages.get(place) ?? { ...place, step, changes: [] };
      stage.step = Math.min(stage.step, step);
      stages.set(place, stage);
      return stage;
    };
    for (const row of rows) if (row.index >= 0) reach(row).changes.push(row.index);
    this.#intakesOf(rows, at).forEach(reach);
    for (const { changes } of stages.values()) changes.sort((a, b) => a - b);
    const jobs = [...this.#jobs.values()].sort((a, b) => a.job - b.job);
    return jobs.flatMap(({ trails }) =>
      [...trails.values()].flatMap(({ place }) => stages.get(place) ?? []),
    );
  }

  #describe({ intake: { place }, stop: { reason, step, say } }: Ending): End {
    const { message, related = [] } = say();
    const events = related.length === 0 ? [] : originsOf(related).events;
    const steps = events.filter(({ job }) => job === place.job).map((event) => event.step);
    return { ...place, reason, message, step, related: steps.slice(-MOST_RELATED) };
  }
}

/** A page copies a run's state for each frame, but a trace's inputs stay the same object. */
const readers = new WeakMap<object, RunLineage>();

/** Null for a run that is not traced, or whose steps have no probes. */
export function lineageOf(run: RecordedRun): RunLineage | null {
  const { trace } = run;
  if (!trace?.steps[0]?.probes) return null;
  const reader = readers.get(trace.inputs) ?? new RunLineage(run, trace);
  readers.set(trace.inputs, reader);
  reader.catchUp(run, trace);
  return reader;
}
