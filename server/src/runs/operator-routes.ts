import { changeSchema } from '@streamfiddle/core/tables';
import { operatorSchema, stateEntrySchema, stateSectionSchema } from '@streamfiddle/core/trace';
import { z } from 'zod';
import type { App } from '../http/app';
import { answerWithRows } from '../http/json-pieces';
import { refusalSchema } from '../http/refusal';
import {
  indexSchema,
  recordedStep,
  requireRecording,
  runSoFar,
  steppedJobSchema,
} from './recorded-run';
import type { Runs } from './runs';

const operatorAtStepSchema = operatorSchema.extend({
  changelog: z.array(changeSchema).describe('All that it has emitted, or a sink has taken.'),
  state: z.object({
    rows: z.int().describe('The rows and accumulators that it holds.'),
    entries: z.array(stateEntrySchema),
    sections: z.array(stateSectionSchema),
    unreadable: z.string().optional(),
  }),
});

export function addOperatorRoutes(app: App, runs: Runs): void {
  app.get(
    '/api/runs/:id/operators',
    {
      schema: {
        summary: "Read each operator's changelog and state, just after a step of a traced run",
        tags: ['runs'],
        params: z.object({ id: z.string() }),
        querystring: z.object({
          step: indexSchema
            .optional()
            .describe("An index into the run's steps. Without it, the latest."),
          job: steppedJobSchema,
        }),
        response: { 200: z.array(operatorAtStepSchema), '4xx': refusalSchema },
      },
      // The schema only describes it: validating every row would hold the server up.
      serializerCompiler: () => JSON.stringify,
    },
    async ({ params: { id }, query }, reply) => {
      const recording = requireRecording(await runSoFar(runs, id), query.job);
      const step = recordedStep(recording, query.step);
      const operators = recording.operators.map((operator) => {
        const { rows, entries, sections, unreadable } = recording.state(operator.id, step);
        return {
          ...operator,
          changelog: recording
            .changelog(operator.id, step)
            .map(({ kind, values }) => ({ kind, values })),
          state: { rows, entries, sections, unreadable },
        };
      });
      return answerWithRows(reply, operators, operators);
    },
  );
}
