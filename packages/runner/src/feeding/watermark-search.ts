import type { Cell } from '@streamfiddle/core/tables';
import type { Step } from '@streamfiddle/core/trace';
import { FlinkError, type FedRow, type FlinkJob } from '@streamfiddle/flink-pool';
import { draftRow } from '@streamfiddle/insight/timeline';
import { timeResolutionMs, withEventTime, type WatermarkGoal } from '@streamfiddle/insight/waiting';
import { readRowValues, TableDataError } from '@streamfiddle/table-data/cells';
import { SOLE_PARTITION } from './input-clock';
import type { JobInput } from './job-input';

/** The search reaches 2³⁶ ms, about two years, to either side of the watermark. */
const DOUBLINGS = 36;
const PROBES_PER_ROUND = 64;

/** Tells which of these ascending times is the first to pass; -1 if none does. */
type FirstPassing = (times: number[]) => Promise<number>;

/** The earliest multiple of `unit` that passes, looking outwards from `near` and then closing in. */
async function search(near: number, unit: number, first: FirstPassing): Promise<number | null> {
  const onGrid = (times: number[]): number[] => [
    ...new Set(times.map((time) => Math.ceil(time / unit) * unit)),
  ];
  const reaches = Array.from({ length: DOUBLINGS + 1 }, (_, power) => 2 ** power);
  const offsets = [...reaches.map((reach) => -reach).reverse(), 0, ...reaches];
  let times = onGrid(offsets.map((offset) => near + offset));
  for (;;) {
    const at = await first(times);
    const [failing, passing] = [times[at - 1], times[at]];
    // Either no time passes or all do, as when the watermark follows the wall clock.
    if (failing === undefined || passing === undefined) return null;
    if (passing - failing === unit) return passing;
    const stride = (passing - failing) / PROBES_PER_ROUND;
    times = onGrid(Array.from({ length: PROBES_PER_ROUND + 1 }, (_, n) => failing + n * stride));
  }
}

/**
 * Finds the event time that gives a watermark, whatever the WATERMARK clause computes, by trying
 * rows on the code that Flink generated for it. None of them enters the job.
 */
export class WatermarkSearch {
  readonly #flink: FlinkJob;
  readonly #inputs: JobInput[];
  /** A waiting job is asked the same at every report. */
  readonly #answers = new Map<string, Promise<number | null>>();
  #answeredAtStep = 0;

  constructor(flink: FlinkJob, inputs: JobInput[]) {
    this.#flink = flink;
    this.#inputs = inputs;
  }

  /** For a row that is otherwise like the last one, as is the event that the page offers. */
  eventTimeFor(goal: WatermarkGoal, steps: readonly Step[]): Promise<number | null> {
    if (steps.length !== this.#answeredAtStep) this.#answers.clear();
    this.#answeredAtStep = steps.length;
    const key = JSON.stringify(goal);
    const answer = this.#answers.get(key) ?? this.#search(goal, steps);
    this.#answers.set(key, answer);
    return answer;
  }

  async #search(goal: WatermarkGoal, steps: readonly Step[]): Promise<number | null> {
    const input = this.#inputs.find(({ name }) => name === goal.table);
    const feed = input?.feeds[0];
    if (!input || !feed) return null;
    const described = input.describe();
    const { kind, values } = draftRow(described, steps, goal.partition);
    const valuesAt = (time: number): Cell[] | null => withEventTime(described, values, time);
    if (!valuesAt(goal.watermark)) return null;
    const rowAt = (time: number): FedRow => ({
      kind,
      values: readRowValues(valuesAt(time) ?? [], input.table),
      partition: SOLE_PARTITION,
    });
    try {
      return await search(goal.watermark, timeResolutionMs(input.table), async (times) => {
        const tried = await this.#flink.times(feed.id, times.map(rowAt));
        return tried.findIndex(({ watermark }) => (watermark ?? -Infinity) >= goal.watermark);
      });
    } catch (error) {
      // The table cannot hold such a row, its expression fails on one, or the job has just ended.
      if (error instanceof TableDataError || error instanceof FlinkError) return null;
      throw error;
    }
  }
}
