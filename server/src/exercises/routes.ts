import type { ExerciseStore, StoredExercise } from '@streamfiddle/db/exercises';
import {
  attemptSchema,
  exerciseSchema,
  exerciseViewSchema,
  taskSchema,
  type Exercise,
} from '@streamfiddle/teaching/exercises';
import { renderProse, writeLesson } from '@streamfiddle/teaching/lessons';
import { z } from 'zod';
import { LASTING_WRITE, type App } from '../http/app';
import { bearerToken, ownerOf } from '../http/caller';
import { NEEDS_TOKEN } from '../http/openapi';
import { notAllowed, notFound, Refusal, refusalSchema } from '../http/refusal';
import { hashToken, matchesHash, newId, newToken } from '../http/tokens';
import { BrokenSolution, type Grader } from './grader';
import { replyWithVerdict, VERDICT_DESCRIPTION, VERDICT_RESPONSE } from './verdict-reply';

const ID = /^[a-z\d]{1,64}$/;
const params = z.object({ id: z.string() });
const tags = ['exercises'];

export const MARKDOWN = 'text/markdown; charset=utf-8';

export function addExerciseRoutes(
  app: App,
  { store, grader }: { store: ExerciseStore; grader: Grader },
): void {
  async function find(id: string): Promise<StoredExercise> {
    const stored = ID.test(id) ? await store.find(id) : undefined;
    if (!stored) throw notFound('exercise');
    return stored;
  }

  /** Its author hears now of a solution that does not run, and not thirty learners later. */
  async function assertSolvable(exercise: Exercise, owner: string): Promise<void> {
    try {
      await grader.solve(exercise, { owner });
    } catch (error) {
      throw error instanceof BrokenSolution ? new Refusal(400, error.code, error.reason) : error;
    }
  }

  app.post(
    '/api/exercises',
    {
      config: LASTING_WRITE,
      schema: {
        summary: 'Create an exercise, once its solution has run',
        tags,
        body: exerciseSchema,
        response: { 201: z.object({ id: z.string(), token: z.string() }), '4xx': refusalSchema },
      },
    },
    async (request, reply) => {
      await assertSolvable(request.body, ownerOf(request));
      const [id, token] = [newId(), newToken()];
      await store.create({ id, tokenHash: hashToken(token), exercise: request.body });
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
      return reply.header('cache-control', 'no-store').send({
        ...(isAuthor ? exercise : taskSchema.parse(exercise)),
        id,
        promptHtml: renderProse(exercise.prompt),
        hintsHtml: exercise.hints.map(renderProse),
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
