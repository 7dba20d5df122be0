import swagger from '@fastify/swagger';
import { expressionSchema, logicalTypeSchema } from '@streamfiddle/core/tables';
import {
  createJsonSchemaTransform,
  createJsonSchemaTransformObject,
} from 'fastify-type-provider-zod';
import { z } from 'zod';
import type { App } from './app';

/** The `security` of a route that takes a token. */
export const NEEDS_TOKEN = [{ token: [] }];

/** Describes every route that is added after it, from the route's own schemas. */
export async function serveOpenApi(app: App): Promise<void> {
  // A schema that holds itself can only be written by a name.
  const schemaRegistry = z.registry<{ id: string }>();
  schemaRegistry
    .add(logicalTypeSchema, { id: 'LogicalType' })
    .add(expressionSchema, { id: 'Expression' });
  await app.register(swagger, {
    openapi: {
      openapi: '3.1.0',
      info: {
        title: 'Streamfiddle',
        version: '1',
        description: 'Run and share Apache Flink SQL. A refused request answers `{error, code}`.',
      },
      components: { securitySchemes: { token: { type: 'http', scheme: 'bearer' } } },
    },
    transform: createJsonSchemaTransform({ schemaRegistry }),
    transformObject: createJsonSchemaTransformObject({ schemaRegistry }),
  });
  app.get('/api/openapi.json', { schema: { hide: true } }, () => app.swagger());
}
