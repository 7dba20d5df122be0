import { fiddleSchema } from '@streamfiddle/core/fiddles';
import type { StoredWorkshop } from '@streamfiddle/db/workshops';
import { MAX_TITLE_CHARACTERS } from '@streamfiddle/teaching/exercises';
import {
  lessonChoiceSchema,
  pageKeySchema,
  steeringSchema,
} from '@streamfiddle/teaching/workshops';
import { z } from 'zod';
import { MARKDOWN } from '../exercises/routes';
import { LASTING_WRITE, type App } from '../http/app';
import { NEEDS_TOKEN } from '../http/openapi';
import { notFound, refusalSchema } from '../http/refusal';
import { changeLearner, removeLearner, renewToken } from './attendance';
import type { WorkshopParts } from './parts';
import { pushFiddle, takeBack } from './pushes';
import { resultsCsv } from './results';
import { asTrainer, type Attendee } from './seats';
import { startWorkshop, steer } from './steering';

const params = z.object({ code: z.string() });
const learnerParams = params.extend({ learner: z.string() });
const trainers = { tags: ['workshops'], security: NEEDS_TOKEN, params };

export function addTrainerRoutes(app: App, parts: WorkshopParts): void {
  async function findAttendee(workshop: StoredWorkshop, id: string): Promise<Attendee> {
    const learner = (await parts.learners.list(workshop.code)).find((each) => each.id === id);
    if (!learner) throw notFound('learner');
    return { workshop, learner };
  }

  app.post(
    '/api/workshops',
    {
      config: LASTING_WRITE,
      schema: {
        summary: "Start a workshop on a lesson. The token is the trainer's",
        tags: trainers.tags,
        body: lessonChoiceSchema,
        response: { 201: z.object({ code: z.string(), token: z.string() }), '4xx': refusalSchema },
      },
    },
    async (request, reply) => {
      const started = await parts.once(request, () => startWorkshop(parts, request.body));
      return reply.code(201).send(started);
    },
  );

  app.put(
    '/api/workshops/:code',
    {
      schema: {
        ...trainers,
        summary: 'Change the lesson, page, pace or projector, or reveal an answer',
        body: steeringSchema,
      },
    },
    async (request, reply) => {
      await steer(parts, await asTrainer(parts, request), request.body);
      return reply.code(204).send();
    },
  );

  app.post(
    '/api/workshops/:code/fiddles',
    {
      config: LASTING_WRITE,
      schema: {
        ...trainers,
        summary: 'Push a fiddle to everyone, as a new page',
        body: fiddleSchema.extend({
          title: z.string().trim().min(1).max(MAX_TITLE_CHARACTERS).optional(),
        }),
        response: { 201: z.object({ page: pageKeySchema }), '4xx': refusalSchema },
      },
    },
    async (request, reply) => {
      const { code } = await asTrainer(parts, request);
      const { title, ...fiddle } = request.body;
      return reply.code(201).send({ page: await pushFiddle(parts, code, fiddle, title) });
    },
  );

  app.delete(
    '/api/workshops/:code/fiddles/:number',
    {
      schema: {
        ...trainers,
        summary: 'Take back the page pushed/<number>. Whoever has changed their copy keeps it',
        params: params.extend({ number: z.coerce.number().int().positive() }),
      },
    },
    async (request, reply) => {
      await takeBack(parts, await asTrainer(parts, request), request.params.number);
      return reply.code(204).send();
    },
  );

  app.get(
    '/api/workshops/:code/lessons',
    {
      schema: {
        ...trainers,
        summary: "List the lessons taught so far. Going back to one needs no lesson's token",
        response: {
          200: z.array(z.object({ id: z.string(), title: z.string() })),
          '4xx': refusalSchema,
        },
      },
    },
    async (request, reply) => {
      void reply.header('cache-control', 'no-store');
      const { state } = await asTrainer(parts, request);
      const lessons = await Promise.all(state.lessonIds.map((id) => parts.library.find(id)));
      return lessons.map(({ id, title }) => ({ id, title }));
    },
  );

  app.post(
    '/api/workshops/:code/learners/:learner/token',
    {
      schema: {
        ...trainers,
        summary: 'Give a learner a new token, in place of one that is lost',
        params: learnerParams,
        response: { 200: z.object({ token: z.string() }), '4xx': refusalSchema },
      },
    },
    async (request) => {
      const workshop = await asTrainer(parts, request);
      const attendee = await findAttendee(workshop, request.params.learner);
      return { token: await renewToken(parts, attendee) };
    },
  );

  app.delete(
    '/api/workshops/:code/learners/:learner/hand',
    { schema: { ...trainers, summary: "Lower a learner's hand", params: learnerParams } },
    async (request, reply) => {
      const workshop = await asTrainer(parts, request);
      const attendee = await findAttendee(workshop, request.params.learner);
      await changeLearner(parts, attendee, { handRaised: false });
      return reply.code(204).send();
    },
  );

  app.delete(
    '/api/workshops/:code/learners/:learner',
    { schema: { ...trainers, summary: 'Take a learner off the board', params: learnerParams } },
    async (request, reply) => {
      const workshop = await asTrainer(parts, request);
      await removeLearner(parts, await findAttendee(workshop, request.params.learner));
      return reply.code(204).send();
    },
  );

  app.get(
    '/api/workshops/:code/results',
    { schema: { ...trainers, summary: "Export every learner's results as CSV" } },
    async (request, reply) => {
      const workshop = await asTrainer(parts, request);
      const csv = await resultsCsv(parts, workshop);
      return reply.type('text/csv; charset=utf-8').header('cache-control', 'no-store').send(csv);
    },
  );

  app.get(
    '/api/workshops/:code/markdown',
    { schema: { ...trainers, summary: 'Export the lesson that is being taught' } },
    async (request, reply) => {
      const { state } = await asTrainer(parts, request);
      const { markdown } = await parts.library.find(state.lessonId);
      return reply.type(MARKDOWN).header('cache-control', 'no-store').send(markdown);
    },
  );
}
