import type { Span } from '@streamfiddle/core/fiddles';
import type { Trail } from '@streamfiddle/core/rooms';
import type { RunState, UpstreamTrace } from '@streamfiddle/core/runs';
import type { End, Part } from '@streamfiddle/core/trace';
import { lineageOf } from '@streamfiddle/insight/lineage';
import { recordingOf, type Recording } from '@streamfiddle/insight/probes';
import { buildTimeline, shortenTimes, type Timeline } from '@streamfiddle/insight/timeline';
import { untrack } from 'svelte';
import { stepOfChange, type Causes } from '$lib/results/causes';
import { moveTo, positionOf } from '$lib/timeline/traced-run';
import type { Workspace } from '$lib/workspace/workspace.svelte';
import { rowsOnTrail } from './data-events';
import { groupStops } from './reasons';
import { readTrail, type Finding } from './trail';

const NONE: ReadonlySet<number> = new Set();
const NO_STOPS: ReadonlyMap<number, End> = new Map();
const NO_PARTS: readonly Part[] = [];

/** What the debugger knows of the run in view. All of a workspace's views share one. */
export class Inspection {
  /** The SQL of the operator that the plan shows or points at. */
  litSql = $state.raw<Span | null>(null);
  readonly #workspace: Workspace;

  readonly trace = $derived.by(() => this.#workspace.run?.state.trace ?? null);
  readonly #upstream = $derived.by(() => this.#workspace.run?.state.upstream);
  /** The run, which changes here only with a new step: progress alone must cost nothing. */
  readonly run: RunState | null = $derived(
    this.trace && this.#upstream ? untrack(() => this.#workspace.run?.state ?? null) : null,
  );
  /** The job that gave the result in view, whose plan shows. */
  readonly shownJob = $derived.by(() => {
    const { run, resultIndex } = this.#workspace;
    return run?.state.jobs.findIndex(({ results }) => results.includes(resultIndex)) ?? -1;
  });
  readonly parts: readonly Part[] = $derived.by(
    () => this.#workspace.run?.state.jobs[this.shownJob]?.parts ?? NO_PARTS,
  );
  readonly position = $derived.by(() => positionOf(this.#workspace));
  /** Whether the run recorded what its operators did, which those of 0.1.0 did not. */
  readonly recorded = $derived(this.trace?.steps[0]?.probes !== undefined);
  /** How many steps have their operators' rows and state, where that is not all of them. */
  readonly recordingEnd: number | null = $derived.by(() => {
    const steps = this.trace?.steps ?? [];
    const full = this.recorded && steps.at(-1)?.probes === undefined;
    return full ? steps.findIndex(({ probes }) => probes === undefined) : null;
  });

  readonly timeline: Timeline | null = $derived.by(() => {
    const { run, trace } = this;
    const operators = trace && run?.jobs[trace.job]?.operators;
    if (!run || !trace || !operators) return null;
    // A step follows its rows, and rows past the last step are not drawn.
    const released = trace.steps.at(-1)?.rowsAfter ?? 0;
    const changelog = run.results[trace.result]?.changelog.slice(0, released) ?? [];
    return buildTimeline({ ...trace, operators, changelog, lineage: lineageOf(run) });
  });

  /** Why each event that is in no row of the result is not, by the end of the run. */
  readonly stops: ReadonlyMap<number, End> = $derived(
    (this.run && lineageOf(this.run)?.leftOut()) ?? NO_STOPS,
  );
  readonly stopGroups = $derived(groupStops(this.stops));

  readonly trail: Trail | null = $derived.by(() =>
    this.recorded ? this.#workspace.view.trail : null,
  );
  readonly finding: Finding | null = $derived(
    this.run && this.trail && readTrail(this.run, this.trail),
  );
  /** By table, the rows of its data that are on the trail. */
  readonly litRows = $derived(rowsOnTrail(this.finding, (job) => this.traceOf(job)));

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
  }

  /** The steps of the traced job, or of one that feeds it. */
  traceOf(job: number): UpstreamTrace | undefined {
    return this.trace?.job === job ? this.trace : this.#upstream?.find((each) => each.job === job);
  }

  /** A job's recording and the step of it in view. The stepper moves only the traced job. */
  recordingAt(job: number): { recording: Recording; step: number } | null {
    const steps = this.traceOf(job)?.steps;
    const recording = this.run && steps?.[0]?.probes && recordingOf(this.run, job);
    if (!steps || !recording) return null;
    return { recording, step: (job === this.trace?.job ? this.position : steps.length) - 1 };
  }

  /** The steps of a job whose events are on the trail. */
  litSteps(job = this.trace?.job): ReadonlySet<number> {
    return this.finding?.events.get(job ?? -1) ?? NONE;
  }

  /** The changes on the trail, of one operator of the traced job or else of the result. */
  litChanges(operator: number | null): ReadonlySet<number> {
    return this.finding?.changes.get(operator) ?? NONE;
  }

  /** Ties the grid of an operator, or else of the result, to the steps and to the trail. */
  causesIn(operator: number | null, isTable: boolean): Causes {
    const workspace = this.#workspace;
    const steps = this.trace?.steps ?? [];
    const { step } = workspace.view;
    const pick = (change: number): void =>
      this.follow({ kind: 'row', operator, change, asOf: isTable ? this.position - 1 : null });
    return {
      steps,
      stepOf: (change) => stepOfChange(steps, change),
      pointed: workspace.pointedStep ?? (step === null ? null : step - 1),
      point: (index) => (workspace.pointedStep = index),
      choose: (index) => moveTo(workspace, index + 1),
      pick: this.recorded ? pick : undefined,
      picked: this.litChanges(operator),
    };
  }

  /** Leaves out the date that the whole run has. */
  shorten(text: string): string {
    return this.timeline ? shortenTimes(text, this.timeline.date) : text;
  }

  follow(trail: Trail | null): void {
    this.#workspace.view.trail = trail;
  }

  followEvent(step: number, job = this.trace?.job): void {
    if (job !== undefined && this.traceOf(job)?.steps[step]?.event === 'row')
      this.follow({ kind: 'event', job, step });
  }

  /** Runs one CTE or view in the place of its query. */
  runPart(part: string): void {
    const workspace = this.#workspace;
    if (workspace.view.resultTab === 'plan') workspace.view.resultTab = 'table';
    void workspace.start({ ...workspace.ranScope, part });
  }

  /** Opens an operator in the plan, as it was after a step of its job if one is given. */
  inspect(job: number, operator: number, at: { pane?: string; step?: number } = {}): void {
    const workspace = this.#workspace;
    const results = workspace.run?.state.jobs[job]?.results ?? [];
    if (job === this.trace?.job) {
      workspace.view.result = null;
      if (at.step !== undefined) moveTo(workspace, at.step + 1);
    } else if (!results.includes(workspace.resultIndex)) workspace.view.result = results[0] ?? null;
    Object.assign(workspace.view, { resultTab: 'plan', operator, pane: at.pane ?? null });
  }
}

const inspections = new WeakMap<Workspace, Inspection>();

export function inspectionOf(workspace: Workspace): Inspection {
  let inspection = inspections.get(workspace);
  if (inspection) return inspection;
  // In a root of its own, or what it derives would end with the view that asked first.
  $effect.root(() => void (inspection = new Inspection(workspace)));
  inspection ??= new Inspection(workspace);
  inspections.set(workspace, inspection);
  return inspection;
}
