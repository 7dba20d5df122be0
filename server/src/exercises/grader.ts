import { fiddleSchema } from '@streamfiddle/core/fiddles';
import type { Limits } from '@streamfiddle/core/limits';
import type { RunError, RunState } from '@streamfiddle/core/runs';
import { endsAllInput } from '@streamfiddle/core/trace';
import {
  ATTEMPT_LIMITS,
  attemptRequest,
  compareAnswers,
  failingVerdict,
  hiddenDataSets,
  readAnswer,
  shortenedDataSets,
  solutionRequest,
  type Answer,
  type Attempt,
  type Exercise,
  type TableData,
  type Verdict,
} from '@streamfiddle/teaching/exercises';
import { assertFiddleFits } from '../fiddles/fiddle-size';
import type { TaskLine } from '../threads/task-line';
import { Refusal } from '../http/refusal';
import type { Caller, PrivateRuns } from './private-runs';

/** A verdict's message has the full counts. */
const ROWS_SHOWN = 1000;
const NOT_FOLLOWED =
  'The input stays open here, so the query must read it row by row, without batch mode or mini-batch.';

/** Its message is safe for a learner. `reason` and `error` are for the exercise's author alone. */
export class BrokenSolution extends Refusal {
  constructor(
    readonly reason: string,
    readonly error: RunError | null,
    /** Index of the hidden data that it ran on; null for the visible data. */
    readonly hiddenSet: number | null,
  ) {
    super(409, 'BROKEN_EXERCISE', "This exercise's own solution does not work. Tell its author.");
  }
}

export interface DataSet {
  data: TableData;
  expected: Answer;
}

export interface AnswerKey {
  visible: DataSet;
  hidden: DataSet[];
}

export interface Grader {
  /** The solution's results. Throws BrokenSolution. */
  solve(exercise: Exercise, caller: Caller): Promise<AnswerKey>;
  grade(exercise: Exercise, attempt: Attempt, caller: Caller): Promise<Verdict>;
}

function stopText({ stopReason }: RunState): string {
  return stopReason === 'time'
    ? `did not end within ${ATTEMPT_LIMITS.seconds} seconds`
    : `gave more than a check can take (${ATTEMPT_LIMITS.rows.toLocaleString('en')} changes)`;
}

function staysOpen({ keepOpen, mode }: Exercise): boolean {
  return keepOpen && mode === 'streaming';
}

function judge(exercise: Exercise, run: RunState, expected: Answer): Verdict {
  if (run.error) return { ...failingVerdict('error', run.error.message), error: run.error };
  if (run.status === 'stopped') return failingVerdict('stopped', `The query ${stopText(run)}.`);
  const verdict = compareAnswers(expected, readAnswer(run, exercise.keepOpen), exercise);
  return {
    ...verdict,
    missing: verdict.missing.slice(0, ROWS_SHOWN),
    unexpected: verdict.unexpected.slice(0, ROWS_SHOWN),
  };
}

/** A whole class may check at once, so only data that takes long to shorten waits for the thread. */
const SHORT_DATA_CHARACTERS = 100_000;

export function createGrader(runs: PrivateRuns, limits: Limits, line: TaskLine): Grader {
  const { tracedEvents } = limits;

  async function solveOn(
    exercise: Exercise,
    data: TableData,
    hiddenSet: number | null,
    caller: Caller,
  ): Promise<DataSet> {
    function read(run: RunState): Answer {
      const broken = (what: string): BrokenSolution => {
        const where = hiddenSet === null ? '' : 'On the hidden data, the';
        return new BrokenSolution(`${where || 'The'} solution ${what}`, run.error, hiddenSet);
      };
      if (run.error) throw broken(`fails: ${run.error.message}`);
      if (run.status === 'stopped') throw broken(`${stopText(run)}.`);
      if (run.results.length === 0)
        throw broken('has no result. End it with a query or an INSERT.');
      const steps = run.trace?.steps ?? [];
      if (staysOpen(exercise) && (!steps.some(endsAllInput) || steps.length > tracedEvents)) {
        throw broken(`keeps its input open, so it needs table data of under ${tracedEvents} rows.`);
      }
      return readAnswer(run, exercise.keepOpen);
    }
    const request = solutionRequest(exercise, data);
    return { data, expected: await runs.once(request, exercise.keepOpen, read, caller) };
  }

  /** Without hidden data that gives other rows, typing out the expected rows would pass. */
  async function improvise(
    exercise: Exercise,
    visible: Answer,
    caller: Caller,
  ): Promise<DataSet[]> {
    const isLong = Object.values(exercise.data).join('').length > SHORT_DATA_CHARACTERS;
    const sets = isLong
      ? await line.run('shortenedDataSets', exercise)
      : shortenedDataSets(exercise);
    for (const data of sets) {
      try {
        const set = await solveOn(exercise, data, null, caller);
        if (!compareAnswers(set.expected, visible, exercise).passed) return [set];
      } catch (error) {
        if (!(error instanceof BrokenSolution)) throw error;
      }
    }
    return [];
  }

  const solve: Grader['solve'] = async (exercise, caller) => {
    const visible = await solveOn(exercise, exercise.data, null, caller);
    const hidden: DataSet[] = [];
    for (const [index, data] of hiddenDataSets(exercise).entries()) {
      hidden.push(await solveOn(exercise, data, index, caller));
    }
    if (
      hidden.every(({ expected }) => compareAnswers(expected, visible.expected, exercise).passed)
    ) {
      hidden.push(...(await improvise(exercise, visible.expected, caller)));
    }
    return { visible, hidden };
  };

  return {
    solve,

    async grade(exercise, attempt, caller) {
      // Before its tokens are read to choose the schema.
      assertFiddleFits(fiddleSchema.parse({ query: attempt.query }), limits);
      const runOn = (data: TableData): Promise<RunState> =>
        runs.run(attemptRequest(exercise, attempt, data), caller);

      const [key, run] = await Promise.all([solve(exercise, caller), runOn(exercise.data)]);
      const verdict = judge(exercise, run, key.visible.expected);
      if (!verdict.passed) return verdict;

      for (const { data, expected } of key.hidden) {
        // Even an error's text could quote a hidden row, so nothing of this verdict goes out.
        if (!judge(exercise, await runOn(data), expected).passed) {
          const message = 'Right for these rows, but not for others. Which case have you left out?';
          return failingVerdict('hidden', message);
        }
      }
      // Only a trace tells the rows of an open input from those that its end released.
      if (staysOpen(exercise) && !run.trace) return failingVerdict('no-result', NOT_FOLLOWED);
      if (key.hidden.length === 0) return verdict;
      return {
        ...verdict,
        message: 'Right for these rows, and for others that you have not seen.',
      };
    },
  };
}
