import type { Limits } from '@streamfiddle/core/limits';
import type { Database } from '@streamfiddle/db/postgres';
import type { Channels, Redis } from '@streamfiddle/db/redis';
import {
  createLearnerStore,
  createRecordStore,
  createWorkshopStore,
  createWorkStore,
} from '@streamfiddle/db/workshops';
import type { Logger } from 'pino';
import type { App } from '../http/app';
import { createOnce } from '../http/once';
import type { Sockets } from '../http/sockets';
import type { Lessons } from '../lessons/routes';
import type { Rooms } from '../rooms';
import type { Runs } from '../runs/runs';
import { addClassRoutes } from './class-routes';
import { createNews } from './news';
import { followPadRuns } from './pads';
import type { WorkshopParts } from './parts';
import { addTrainerRoutes } from './trainer-routes';
import { assertNoVote } from './votes';
import { addWorkshopSockets } from './workshop-sockets';

export interface WorkshopOptions extends Lessons {
  db: Database;
  redis: Redis;
  channels: Channels;
  sockets: Sockets;
  rooms: Rooms;
  runs: Runs;
  limits: Limits;
  logger: Logger;
}

/** Serves workshops over HTTP and Socket.IO. */
export function addWorkshops(
  app: App,
  { db, redis, channels, sockets, ...given }: WorkshopOptions,
): void {
  const parts: WorkshopParts = {
    ...given,
    workshops: createWorkshopStore(db),
    learners: createLearnerStore(db),
    work: createWorkStore(db),
    records: createRecordStore(db),
    once: createOnce(redis),
    news: createNews(channels, given.logger),
  };
  addTrainerRoutes(app, parts);
  addClassRoutes(app, parts);
  addWorkshopSockets(sockets.io, parts);
  given.guardOutcomes((request) => assertNoVote(parts, request));
  const stopFollowing = followPadRuns(parts);
  app.addHook('onClose', (_app, done) => {
    stopFollowing();
    done();
  });
}
