import { fiddleSchema } from '@streamfiddle/core/fiddles';
import { examples } from '@streamfiddle/examples';
import { z } from 'zod';
import type { App } from '../http/app';
import { fiddleAnswerSchema } from '../fiddles/fiddle-answer';

const exampleSchema = z.looseObject({
  id: z.string(),
  title: z.string(),
  ...fiddleAnswerSchema.shape,
});

export function addExampleRoutes(app: App): void {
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
}
