import { fiddleSchema } from '@streamfiddle/core/fiddles';
import { examples } from '@streamfiddle/examples';
import { z } from 'zod';
import type { App } from '../http/app';
import { fiddleAnswerSchema } from '../fiddles/fiddle-answer';
import type { Runs } from '../runs/runs';
import { createFirstRun } from './first-run';

const exampleSchema = z.looseObject({
  id: z.string(),
  title: z.string(),
  ...fiddleAnswerSchema.shape,
});

export function addExampleRoutes(app: App, { runs }: { runs: Runs }): void {
  const listed = examples.map((example) => ({ ...example, ...fiddleSchema.parse(example) }));
  app.get(
    '/api/examples',
    {
      schema: {
        summary: 'List the built-in examples',
        tags: ['service'],
        response: { 200: z.array(exampleSchema) },
      },
    },
    () => listed,
  );

  const firstRun = createFirstRun(runs);
  app.get(
    '/api/examples/first-run',
    {
      schema: {
        summary: 'Name the stored run that a first visit shows',
        tags: ['service'],
        response: { 200: z.object({ id: z.string().nullable() }) },
      },
    },
    async () => ({ id: await firstRun() }),
  );
}
