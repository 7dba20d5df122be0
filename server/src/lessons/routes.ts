import { attemptSchema, type Attempt, type Verdict } from '@streamfiddle/teaching/exercises';
import {
  lessonReviewSchema,
  lessonFileSchema,
  lessonOutlineSchema,
  lessonViewSchema,
  outcomeSchema,
  questionSchema,
  viewLesson,
  type ExercisePage,
  type Prediction,
} from '@streamfiddle/teaching/lessons';
import { z } from 'zod';
import type { Grader } from '../exercises/grader';
import type { Caller, PrivateRuns } from '../exercises/private-runs';
import { MARKDOWN } from '../exercises/routes';
import {
  replyWithVerdict,
  VERDICT_DESCRIPTION,
  VERDICT_RESPONSE,
} from '../exercises/verdict-reply';
import { LASTING_WRITE, type App } from '../http/app';
import { bearerToken, ownerOf, whileConnected } from '../http/caller';
import { NEEDS_TOKEN } from '../http/openapi';
import { Refusal, refusalSchema } from '../http/refusal';
import { reviewLesson } from './lesson-review';
import { findPage, type Library, type ShelvedLesson } from './library';
import { predict } from './predictions';

const params = z.object({ id: z.string() });
const pageParams = params.extend({ page: z.string() });
const tags = ['lessons'];

export interface LessonParts {
  library: Library;
  grader: Grader;
  privateRuns: PrivateRuns;
}

export interface OutcomeRequest {
  lesson: ShelvedLesson;
  pageId: string;
  token: string | undefined;
}

/** Throws a Refusal while a prediction's outcome must be kept from the caller. */
type OutcomeGuard = (request: OutcomeRequest) => Promise<void>;

export interface Lessons extends LessonParts {
  guardOutcomes: (guard: OutcomeGuard) => void;
}

/** An explanation gives the answer away, so it comes only with a pass. */
export async function gradePage(
  grader: Grader,
  page: ExercisePage,
  attempt: Attempt,
  caller: Caller,
): Promise<Verdict> {
  const verdict = await grader.grade(page.exercise, attempt, caller);
  return verdict.passed ? { ...verdict, explanationHtml: page.explanationHtml } : verdict;
}

export function addLessonRoutes(app: App, parts: LessonParts): Lessons {
  const { library, grader, privateRuns } = parts;
  const guards: OutcomeGuard[] = [];

  async function predictionAt(
    place: z.infer<typeof pageParams>,
    owner: string,
  ): Promise<Prediction> {
    const page = findPage(await library.find(place.id), place.page, 'prediction');
    return predict(privateRuns, page, { owner });
  }

  app.get(
    '/api/lessons',
    {
      schema: {
        summary: 'List the built-in course',
        tags,
        response: { 200: z.array(lessonOutlineSchema) },
      },
    },
    () => library.course,
  );

  app.post(
    '/api/lessons',
    {
      config: LASTING_WRITE,
      schema: {
        summary: 'Import a lesson file',
        tags,
        body: lessonFileSchema,
        response: {
          201: z.object({ id: z.string(), token: z.string(), title: z.string() }),
          '4xx': refusalSchema,
        },
      },
    },
    async (request, reply) => reply.code(201).send(await library.add(request.body)),
  );

  app.post(
    '/api/lessons/checks',
    {
      schema: {
        summary: 'Run everything in a lesson file, and list what is wrong by line',
        tags,
        body: lessonFileSchema,
        response: { 200: lessonReviewSchema, '4xx': refusalSchema },
      },
    },
    async (request, reply) => {
      const caller = { owner: ownerOf(request), signal: whileConnected(reply) };
      const reading = await library.read(request.body);
      return reviewLesson(request.body.file, reading, { runs: privateRuns, grader, caller });
    },
  );

  app.get(
    '/api/lessons/:id',
    {
      schema: {
        summary: 'Read a lesson, without its solutions and hidden data',
        tags,
        params,
        response: { 200: lessonViewSchema, '4xx': refusalSchema },
      },
    },
    async ({ params: { id } }) => viewLesson(id, await library.find(id)),
  );

  app.get(
    '/api/lessons/:id/markdown',
    { schema: { summary: 'Export an imported lesson', tags, security: NEEDS_TOKEN, params } },
    async (request, reply) => {
      const lesson = await library.findToTeach(request.params.id, bearerToken(request));
      if (lesson.tokenHash === null) {
        throw new Refusal(
          403,
          'FORBIDDEN',
          'A built-in lesson is exported from a workshop, by its trainer.',
        );
      }
      return reply.type(MARKDOWN).header('cache-control', 'no-store').send(lesson.markdown);
    },
  );

  app.post(
    '/api/lessons/:id/pages/:page/attempts',
    {
      schema: {
        summary: "Check an answer to one of a lesson's exercises",
        description: VERDICT_DESCRIPTION,
        tags,
        params: pageParams,
        body: attemptSchema,
        response: VERDICT_RESPONSE,
      },
    },
    async (request, reply) => {
      const page = findPage(await library.find(request.params.id), request.params.page, 'exercise');
      await replyWithVerdict(request, reply, (waiting) =>
        gradePage(grader, page, request.body, { owner: ownerOf(request), ...waiting }),
      );
    },
  );

  app.get(
    '/api/lessons/:id/pages/:page/question',
    {
      schema: {
        summary: "Read a prediction's run up to the event that it asks about",
        tags,
        params: pageParams,
        response: { 200: questionSchema, '4xx': refusalSchema },
      },
    },
    async (request) => (await predictionAt(request.params, ownerOf(request))).question,
  );

  app.get(
    '/api/lessons/:id/pages/:page/outcome',
    {
      schema: {
        summary: 'Read what Flink did with that event',
        description: 'Refused with VOTE_OPEN where it would give away the vote of a class.',
        tags,
        params: pageParams,
        response: { 200: outcomeSchema, '4xx': refusalSchema },
      },
    },
    async (request) => {
      const { id, page: pageId } = request.params;
      const asked = { lesson: await library.find(id), pageId, token: bearerToken(request) };
      findPage(asked.lesson, pageId, 'prediction');
      for (const guard of guards) await guard(asked);
      return (await predictionAt(request.params, ownerOf(request))).outcome;
    },
  );

  return { ...parts, guardOutcomes: (guard) => void guards.push(guard) };
}
