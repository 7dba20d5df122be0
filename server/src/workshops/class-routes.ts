import { attemptSchema } from '@streamfiddle/teaching/exercises';
import { outcomeSchema } from '@streamfiddle/teaching/lessons';
import {
  learnerChangeSchema,
  learnerNameSchema,
  padRoomSchema,
  pageKeySchema,
  workshopViewSchema,
} from '@streamfiddle/teaching/workshops';
import { z } from 'zod';
import {
  replyWithVerdict,
  VERDICT_DESCRIPTION,
  VERDICT_RESPONSE,
} from '../exercises/verdict-reply';
import { LASTING_WRITE, type App } from '../http/app';
import { bearerToken } from '../http/caller';
import { NEEDS_TOKEN } from '../http/openapi';
import { notAllowed, notFound, refusalSchema } from '../http/refusal';
import { spendStorage } from '../http/storage-quota';
import { changeLearner, join } from './attendance';
import { padRoom } from './pad-access';
import { openWork, submitAttempt } from './pads';
import type { WorkshopParts } from './parts';
import { asLearner, findSeat, findWorkshop, personOf } from './seats';
import { viewWorkshop } from './views';
import { castVote, outcomeFor } from './votes';

const anyone = { tags: ['workshops'], params: z.object({ code: z.string() }) };
const members = { ...anyone, security: NEEDS_TOKEN };

/** The routes that learners use. The trainer, who has a pad too, shares some. */
export function addClassRoutes(app: App, parts: WorkshopParts): void {
  app.get(
    '/api/workshops/:code',
    {
      schema: {
        ...anyone,
        summary: 'Read a workshop as a visitor, a learner or, with the class board, its trainer',
        response: { 200: workshopViewSchema, '4xx': refusalSchema },
      },
    },
    async (request, reply) => {
      void reply.header('cache-control', 'no-store');
      const token = bearerToken(request);
      if (token) return viewWorkshop(parts, await findSeat(parts, request.params.code, token));
      const { code, state } = await findWorkshop(parts, request.params.code);
      const { title } = await parts.library.find(state.lessonId);
      return { role: 'visitor' as const, code, title };
    },
  );

  app.post(
    '/api/workshops/:code/learners',
    {
      config: LASTING_WRITE,
      schema: {
        ...anyone,
        summary: "Join a workshop; with a pair code, in that learner's pad",
        body: z.object({ name: learnerNameSchema, partner: z.string().max(20).optional() }),
        response: { 201: z.object({ id: z.string(), token: z.string() }), '4xx': refusalSchema },
      },
    },
    async (request, reply) => {
      const workshop = await findWorkshop(parts, request.params.code);
      const joined = await parts.once(request, () => join(parts, workshop, request.body));
      return reply.code(201).send(joined);
    },
  );

  app.put(
    '/api/workshops/:code/me',
    {
      schema: {
        ...members,
        summary: "Change one's name, page, hand or partner",
        body: learnerChangeSchema,
      },
    },
    async (request, reply) => {
      await changeLearner(parts, await asLearner(parts, request), request.body);
      return reply.code(204).send();
    },
  );

  app.post(
    '/api/workshops/:code/rooms',
    {
      schema: {
        ...members,
        summary: "Open the room that holds a pad's work on a page. The trainer may name any pad",
        body: z.object({ page: pageKeySchema, pad: z.string().max(20).optional() }),
        response: { 200: padRoomSchema, '4xx': refusalSchema },
      },
    },
    async (request) => {
      const token = bearerToken(request);
      const seat = await findSeat(parts, request.params.code, token);
      const { page, pad = seat.pad } = request.body;
      if (pad !== seat.pad) {
        if (seat.learner) throw notAllowed(token, "Only the trainer can open another's pad.");
        const learners = await parts.learners.list(seat.workshop.code);
        if (!learners.some((learner) => learner.pad === pad)) throw notFound('pad');
      }
      const work = await openWork(parts, seat.workshop, pad, page, (fiddle) =>
        spendStorage(request, fiddle),
      );
      if (pad === seat.pad && (await parts.records.begin(work, personOf(seat)))) {
        parts.news.tell(work.code, []);
      }
      return padRoom(parts, work, seat.learner, 'edit');
    },
  );

  app.post(
    '/api/workshops/:code/attempts',
    {
      schema: {
        ...members,
        summary: "Check an answer, and record the verdict for everyone in one's pad",
        description: VERDICT_DESCRIPTION,
        body: attemptSchema.extend({ page: pageKeySchema }),
        response: VERDICT_RESPONSE,
      },
    },
    async (request, reply) => {
      const seat = await findSeat(parts, request.params.code, bearerToken(request));
      await replyWithVerdict(request, reply, (waiting) =>
        submitAttempt(parts, seat, request.body, waiting),
      );
    },
  );

  app.post(
    '/api/workshops/:code/votes',
    {
      schema: {
        ...members,
        summary: 'Vote on a prediction. Choices count from 0',
        body: z.object({ page: pageKeySchema, choice: z.int().nonnegative() }),
      },
    },
    async (request, reply) => {
      await castVote(parts, await asLearner(parts, request), request.body);
      return reply.code(204).send();
    },
  );

  app.get(
    '/api/workshops/:code/outcome',
    {
      schema: {
        ...members,
        summary: "Read a prediction's outcome, once the vote has closed for the caller",
        querystring: z.object({ page: pageKeySchema }),
        response: { 200: outcomeSchema, '4xx': refusalSchema },
      },
    },
    async (request, reply) => {
      void reply.header('cache-control', 'no-store');
      const seat = await findSeat(parts, request.params.code, bearerToken(request));
      return outcomeFor(parts, seat, request.query.page);
    },
  );
}
