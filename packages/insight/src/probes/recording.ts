import type { RunState, TableRow } from '@streamfiddle/core/runs';
import type { Operator, Step, TraceInput } from '@streamfiddle/core/trace';
import { OperatorRows, type RecordedChange } from './operator-rows';
import { StateHistory, type OperatorState } from './operator-state';

/**
 * What the operators of one job did, step by step. A step is an index into `steps`, and stands for
 * the moment just after it: -1 is before the first, and none is the last that was recorded.
 */
export class Recording {
  readonly #rows = new Map<number, OperatorRows>();
  readonly #states = new Map<number, StateHistory>();
  #steps: readonly Step[] = [];
  #recorded = 0;

  /** Each of the operators follows its inputs. */
  constructor(
    readonly job: number,
    readonly operators: readonly Operator[],
  ) {
    for (const operator of operators) {
      const inputs = operator.inputs.map((id) => this.#rows.get(id));
      this.#rows.set(operator.id, new OperatorRows(operator, inputs));
      this.#states.set(operator.id, new StateHistory());
    }
  }

  get steps(): readonly Step[] {
    return this.#steps;
  }

  /** How many of the steps, from the first, have their operators' rows and state. */
  get recordedSteps(): number {
    return this.#recorded;
  }

  /** Takes the job's steps so far, and reads those that are new. */
  catchUp(steps: readonly Step[]): void {
    if (steps.length < this.#steps.length) return;
    this.#steps = steps;
    for (let step = steps[this.#recorded]; step?.probes; step = steps[++this.#recorded]) {
      for (const { operator, acts } of step.probes)
        this.#rows.get(operator)?.add(acts, this.#recorded);
      for (const change of step.state ?? [])
        this.#states.get(change.operator)?.add(change, this.#recorded);
    }
  }

  /** All that it has emitted; for a sink, all that it has taken. */
  changelog(operator: number, step = Infinity): RecordedChange[] {
    return this.#rows.get(operator)?.changelog(step) ?? [];
  }

  /** A row's `change` is an index into the changelog. */
  table(operator: number, step = Infinity): TableRow[] {
    return this.#rows.get(operator)?.table(step) ?? [];
  }

  state(operator: number, step = this.#recorded - 1): OperatorState {
    return (this.#states.get(operator) ?? new StateHistory()).at(step);
  }

  /** The rows that it held after each recorded step. */
  sizes(operator: number): number[] {
    return (this.#states.get(operator) ?? new StateHistory()).sizes(this.#recorded);
  }
}

/** By a trace's inputs, which stay the same object when the page copies a run. */
const recordings = new WeakMap<TraceInput[], Recording>();

/**
 * The recording of the traced job, or of one that feeds it. Null for a job that was not stepped. It is
 * cheap to ask again as the run grows.
 */
export function recordingOf(
  { jobs, trace, upstream }: Pick<RunState, 'jobs' | 'trace' | 'upstream'>,
  job = trace?.job,
): Recording | null {
  const stepped = trace?.job === job ? trace : upstream.find((it) => it.job === job);
  const operators = stepped && jobs[stepped.job]?.operators;
  if (!stepped || !operators) return null;
  const recording = recordings.get(stepped.inputs) ?? new Recording(stepped.job, operators);
  recordings.set(stepped.inputs, recording);
  recording.catchUp(stepped.steps);
  return recording;
}
