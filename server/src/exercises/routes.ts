import { fiddleSchema } from '@streamfiddle/core/fiddles';
import type { Limits } from '@streamfiddle/core/limits';
import type { ExerciseStore, StoredExercise } from '@streamfiddle/db/exercises';
import {
  attemptSchema,
  declaredTables,
  exerciseSchema,
  NO_MESSAGES,
  exerciseViewSchema,
  giveTables,
  taskSchema,
  type Exercise,
} from '@streamfiddle/teaching/exercises';
import { writeLesson } from '@streamfiddle/teaching/lessons';
import { z } from 'zod';
import { assertFiddleFits } from '../fiddles/fiddle-size';
import { LASTING_WRITE, type App } from '../http/app';
import { bearerToken, ownerOf } from '../http/caller';
import { NEEDS_TOKEN } from '../http/openapi';
import { notAllowed, notFound, Refusal, refusalSchema } from '../http/refusal';
import { hashToken, matchesHash, newId, newToken } from '../http/tokens';
import type { TaskLine } from '../threads/task-line';
import { reviewExercise } from './exercise-review';
import type { Grader } from './grader';
import type { PrivateRuns } from './private-runs';
import { replyWithVerdict, VERDICT_DESCRIPTION, VERDICT_RESPONSE } from './verdict-reply';

const ID = /^[a-z\d]{1,64}$/;
const params = z.object({ id: z.string() });
const tags = ['exercises'];

export const MARKDOWN = 'text/markdown; charset=utf-8';

/** Unless declaring them is the task, learners get the tables of a script that was pasted whole. */
function withTablesGiven(exercise: Exercise): Exercise {
  const { schema, solution, starter, editableSchema, solutionSchema } = exercise;
  if (editableSchema || solutionSchema !== undefined || declaredTables(starter).length > 0)
    return exercise;
  const given = giveTables({ schema, query: solution });
  if (!given) return exercise;
  return { ...exercise, schema: given.schema, solution: given.query, bareSchema: schema };
}

/** Before any of its SQL is read. Each set of data is measured when it is run. */
function assertSqlFits(exercise: Exercise, limits: Limits): void {
  const { schema, starter, solutionSchema, solution } = exercise;
  assertFiddleFits(fiddleSchema.parse({ schema, query: starter }), limits);
  assertFiddleFits(fiddleSchema.parse({ schema: solutionSchema, query: solution }), limits);
}

interface ExerciseParts {
  store: ExerciseStore;
  grader: Grader;
  runs: PrivateRuns;
  line: TaskLine;
  limits: Limits;
}

export function addExerciseRoutes(
  app: App,
  { store, grader, runs, line, limits }: ExerciseParts,
): void {
  async function find(id: string): Promise<StoredExercise> {
    const stored = ID.test(id) ? await store.find(id) : undefined;
    if (!stored) throw notFound('exercise');
    return stored;
  }

  /** Its author hears of a flaw now, and not thirty learners later. */
  async function assertSound(exercise: Exercise, owner: string): Promise<void> {
    const flaws = await reviewExercise(exercise, { runs, grader, caller: { owner } });
    if (flaws.length === 0) return;
    throw new Refusal(400, 'BROKEN_EXERCISE', flaws.map(({ message }) => message).join(' '));
  }

  app.post(
    '/api/exercises',
    {
      config: LASTING_WRITE,
      schema: {
        summary: 'Create an exercise, unless nobody could pass it or its starter does',
        tags,
        body: exerciseSchema,
        response: { 201: z.object({ id: z.string(), token: z.string() }), '4xx': refusalSchema },
      },
    },
    async (request, reply) => {
      assertSqlFits(request.body, limits);
      if (Object.keys(request.body.messages ?? {}).length > 0) {
        throw new Refusal(400, 'BAD_REQUEST', NO_MESSAGES);
      }
      const exercise = withTablesGiven(request.body);
      await assertSound(exercise, ownerOf(request));
      const [id, token] = [newId(), newToken()];
      await store.create({ id, tokenHash: hashToken(token), exercise });
      return reply.code(201).send({ id, token });
    },
  );

  app.get(
    '/api/exercises/:id',
    {
      schema: {
        summary: 'Read an exercise; with its token, the solution and hidden data too',
        tags,
        params,
        response: { 200: exerciseViewSchema, '4xx': refusalSchema },
      },
    },
    async (request, reply) => {
      const { id, tokenHash, exercise } = await find(request.params.id);
      const isAuthor = matchesHash(bearerToken(request), tokenHash);
      const texts = [exercise.prompt, ...exercise.hints];
      const [promptHtml = '', ...hintsHtml] = await line.run(
        'renderProse',
        texts,
        texts.join('').length,
      );
      return reply.header('cache-control', 'no-store').send({
        ...(isAuthor ? exercise : taskSchema.parse(exercise)),
        id,
        promptHtml,
        hintsHtml,
      });
    },
  );

  app.get(
    '/api/exercises/:id/markdown',
    {
      schema: {
        summary: 'Export an exercise as a lesson file',
        tags,
        security: NEEDS_TOKEN,
        params,
      },
    },
    async (request, reply) => {
      const { tokenHash, exercise } = await find(request.params.id);
      const token = bearerToken(request);
      if (!matchesHash(token, tokenHash)) {
        throw notAllowed(token, "This needs the exercise's token.");
      }
      return reply.type(MARKDOWN).header('cache-control', 'no-store').send(writeLesson(exercise));
    },
  );

  app.post(
    '/api/exercises/:id/attempts',
    {
      schema: {
        summary: 'Check an answer by running it',
        description: VERDICT_DESCRIPTION,
        tags,
        params,
        body: attemptSchema,
        response: VERDICT_RESPONSE,
      },
    },
    async (request, reply) => {
      const { exercise } = await find(request.params.id);
      await replyWithVerdict(request, reply, (waiting) =>
        grader.grade(exercise, request.body, { owner: ownerOf(request), ...waiting }),
      );
    },
  );
}
