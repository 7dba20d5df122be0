import type { RunState } from '@streamfiddle/core/runs';
import { fateSchema, lineageSchema, type End } from '@streamfiddle/core/trace';
import { lineageOf, type RunLineage } from '@streamfiddle/insight/lineage';
import { z } from 'zod';
import type { App } from '../http/app';
import { Refusal, refusalSchema } from '../http/refusal';
import { indexSchema, requireRecording, runSoFar, steppedJobSchema } from './recorded-run';
import type { Runs } from './runs';

const params = z.object({ id: z.string() });
const tags = ['runs'];

function requireLineage(run: RunState, wanted: number | undefined): RunLineage {
  requireRecording(run, wanted);
  const lineage = lineageOf(run);
  if (lineage) return lineage;
  const message = "This run has no recording of its operators' rows. Its notices may say why.";
  throw new Refusal(409, 'NOT_RECORDED', message);
}

/** A log also has a step for each input that ends, which the API's `steps` leave out. */
class StepNumbers {
  readonly #listed = new Map<number, number[]>();
  readonly #before = new Map<number, number[]>();

  constructor({ trace, upstream }: RunState) {
    for (const recording of trace ? [...upstream, trace] : upstream) {
      const listed: number[] = [];
      const before = recording.steps.map(({ event }, at) =>
        event === 'end' ? listed.length : listed.push(at) - 1,
      );
      this.#listed.set(recording.job, listed);
      this.#before.set(recording.job, before);
    }
  }

  inLog(ofJob: number, step: number): number {
    const listed = this.#listed.get(ofJob) ?? [];
    const found = listed[step];
    if (found !== undefined) return found;
    const message = `There is no step ${step}: the run has ${listed.length}, counted from 0.`;
    throw new Refusal(404, 'NOT_FOUND', message);
  }

  /** The end of input has the number after the last step. */
  listed(ofJob: number, step: number): number {
    return this.#before.get(ofJob)?.[step] ?? step;
  }

  renumbered<Item extends { job: number; step: number }>(item: Item): Item {
    return { ...item, step: this.listed(item.job, item.step) };
  }

  ofEnd(end: End): End {
    return { ...this.renumbered(end), related: end.related.map((it) => this.listed(end.job, it)) };
  }
}

export function addLineageRoutes(app: App, runs: Runs): void {
  app.get(
    '/api/runs/:id/lineage',
    {
      schema: {
        summary: 'Find the input events that an output row of a traced run is made of',
        tags,
        params,
        querystring: z.object({
          change: indexSchema.describe("An index into the traced result's changelog."),
          operator: indexSchema.optional().describe("Count `change` in this operator's changelog."),
          job: steppedJobSchema,
        }),
        response: { 200: lineageSchema, '4xx': refusalSchema },
      },
    },
    async ({ params: { id }, query: { change, operator, ...query } }) => {
      const run = await runSoFar(runs, id);
      const reader = requireLineage(run, query.job);
      const found =
        operator === undefined
          ? reader.ofChange(change)
          : reader.ofRow(operator, change, query.job);
      if (!found) {
        const owner = operator === undefined ? 'The traced result' : `Operator ${operator}`;
        throw new Refusal(404, 'NOT_FOUND', `${owner} has no change ${change}. They count from 0.`);
      }
      const numbers = new StepNumbers(run);
      return {
        ...found,
        steps: found.steps.map((step) => numbers.listed(reader.traced.job, step)),
        earlier: found.earlier?.map((event) => numbers.renumbered(event)),
      };
    },
  );

  app.get(
    '/api/runs/:id/fate',
    {
      schema: {
        summary: 'Follow an input event of a traced run to its output rows, or to where it stopped',
        tags,
        params,
        querystring: z.object({
          step: indexSchema.describe("An index into the run's steps."),
          job: steppedJobSchema,
        }),
        response: { 200: fateSchema, '4xx': refusalSchema },
      },
    },
    async ({ params: { id }, query }) => {
      const run = await runSoFar(runs, id);
      const reader = requireLineage(run, query.job);
      const numbers = new StepNumbers(run);
      const own = query.job ?? reader.traced.job;
      const fate = reader.fate(numbers.inLog(own, query.step), undefined, own);
      if (!fate) throw new Refusal(404, 'NOT_FOUND', `There is no step ${query.step}.`);
      return {
        ...fate,
        end: fate.end && numbers.ofEnd(fate.end),
        ends: fate.ends.map((end) => numbers.ofEnd(end)),
        path: fate.path.map((stage) => numbers.renumbered(stage)),
      };
    },
  );
}
