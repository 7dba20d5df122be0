import { modeInputSchema } from '@streamfiddle/core/fiddles';
import type { RunState } from '@streamfiddle/core/runs';
import { changeKindSchema, columnSchema } from '@streamfiddle/core/tables';
import { typeOf } from '@streamfiddle/table-data/cells';
import { z } from 'zod';
import { LASTING_WRITE, type App } from '../http/app';
import { ownerOf, whileConnected } from '../http/caller';
import { refusalSchema } from '../http/refusal';
import { lastResult } from './call-changes';
import { jsonValue } from './json-value';
import { SESSION_CALL_MS, SESSION_ROWS, type SqlSessions } from './sessions';

const answerSchema = z.object({
  columns: z.array(z.string()),
  columnTypes: z.array(z.string()),
  rows: z.array(z.array(z.union([z.string(), z.number(), z.boolean(), z.null()]))),
  rowKinds: z.array(changeKindSchema),
  rowCount: z.int(),
  executionTimeMs: z.number(),
  truncated: z.boolean(),
});
const tablesSchema = z.object({
  tables: z.array(
    z.object({ name: z.string(), columns: z.array(columnSchema.omit({ logicalType: true })) }),
  ),
});
const params = z.object({ id: z.string() });
const tags = ['sessions'];

/** The last result of the call's own SQL; no columns if it has none. */
function answerOf(run: RunState): z.infer<typeof answerSchema> {
  const { columns = [], changelog = [] } = lastResult(run) ?? {};
  const types = columns.map(typeOf);
  const shown = changelog.slice(0, SESSION_ROWS);
  return {
    columns: columns.map(({ name }) => name),
    columnTypes: columns.map(({ type }) => type),
    rows: shown.map(({ values }) =>
      types.map((type, index) => jsonValue(values[index] ?? null, type)),
    ),
    rowKinds: shown.map(({ kind }) => kind),
    rowCount: shown.length,
    executionTimeMs: Math.round(run.elapsedMs),
    truncated: run.status === 'stopped' || changelog.length > shown.length,
  };
}

export function addSessionRoutes(app: App, { sessions }: { sessions: SqlSessions }): void {
  app.post(
    '/api/sessions',
    {
      config: LASTING_WRITE,
      schema: {
        summary: 'Open a session',
        tags,
        response: { 201: z.object({ sessionId: z.string() }) },
      },
    },
    async (_request, reply) => reply.code(201).send({ sessionId: await sessions.create() }),
  );

  app.delete(
    '/api/sessions/:id',
    {
      schema: {
        summary: 'Forget a session',
        tags,
        params,
        response: { 204: z.undefined(), '4xx': refusalSchema },
      },
    },
    async (request, reply) => {
      await sessions.delete(request.params.id);
      return reply.code(204).send(undefined);
    },
  );

  app.post(
    '/api/sessions/:id/execute',
    {
      schema: {
        summary: 'Run SQL on the tables, views and rows that the session has so far',
        tags,
        params,
        body: z.object({ sql: z.string(), mode: modeInputSchema.optional() }),
        response: { 200: answerSchema, '4xx': refusalSchema },
      },
    },
    async (request, reply) => {
      const call = {
        ...request.body,
        owner: ownerOf(request),
        signal: whileConnected(reply, SESSION_CALL_MS),
      };
      return answerOf(await sessions.execute(request.params.id, call));
    },
  );

  app.get(
    '/api/sessions/:id/tables',
    {
      schema: {
        summary: "List a session's tables and views",
        tags,
        params,
        response: { 200: tablesSchema, '4xx': refusalSchema },
      },
    },
    async (request) => ({ tables: (await sessions.read(request.params.id)).tables }),
  );
}
