import { createFiddleStore } from '@streamfiddle/db/fiddles';
import type { Database } from '@streamfiddle/db/postgres';
import type { Channels, Redis } from '@streamfiddle/db/redis';
import { createSessionStore } from '@streamfiddle/db/sessions';
import { addValidationRoutes } from './validation/routes';
import type { ServerConfig } from './config';
import { addExampleRoutes } from './examples/routes';
import { createFiddles } from './fiddles/fiddles';
import { addFiddleRoutes } from './fiddles/routes';
import { addHealthRoutes } from './health/routes';
import type { App } from './http/app';
import type { Sockets } from './http/sockets';
import { addMessageRoutes } from './messages/routes';
import { addMetricsRoutes } from './metrics/routes';
import { createOnce } from './http/once';
import { addImportRoutes } from './imports/routes';
import { addLessons } from './lessons';
import { addRooms, serveRoomSockets } from './rooms';
import { addRules } from './rules';
import { addLineageRoutes } from './runs/lineage-routes';
import { addOperatorRoutes } from './runs/operator-routes';
import { addRunRoutes } from './runs/routes';
import { addRunSockets } from './runs/run-sockets';
import { createRuns } from './runs/runs';
import { addSecretRoutes } from './secrets/routes';
import { createSecretSearch } from './secrets/secret-search';
import { addSessionRoutes } from './sessions/routes';
import { createSessions } from './sessions/sessions';
import { addSiteRoutes } from './site/routes';
import { addVersionRoutes } from './versions/routes';
import { connectWorkers } from './workers/workers';
import { addWorkshops } from './workshops';

export interface Services {
  config: ServerConfig;
  db: Database;
  redis: Redis;
  channels: Channels;
  sockets: Sockets;
}

/** Wires each feature to what it needs. `onClose` hooks run in reverse order. */
export async function addFeatures(app: App, services: Services): Promise<void> {
  const { config, db, redis, channels, sockets } = services;
  const { limits, logger } = config;

  const workers = await connectWorkers(redis, channels, logger);
  const runs = createRuns({ config, db, redis, channels, workers });
  const search = createSecretSearch();
  app.addHook('onClose', async () => {
    await Promise.all([runs.close(), search.close()]);
    workers.close();
  });

  const rooms = addRooms(app, {
    db,
    redis,
    channels,
    sockets,
    runs,
    search,
    limits,
    retentionDays: config.roomRetentionDays,
  });
  addSiteRoutes(app, config);
  addOperatorRoutes(app, runs);
  addLineageRoutes(app, runs);
  addRunRoutes(app, {
    runs,
    once: createOnce(redis),
    authorizeRoomEditor: (roomId, token) => rooms.authorize(roomId, token, 'edit'),
  });
  const { rules, live } = addRules(app, {
    db,
    redis,
    channels,
    rooms,
    runs,
    workers,
    search,
    limits,
  });
  serveRoomSockets(sockets, { rooms, live, log: app.log });
  addSecretRoutes(app, { rooms, rules });
  addRunSockets(sockets.io, { runs, logger });
  addHealthRoutes(app, { db, redis, workers, isDiskFull: config.isDiskFull });
  addMetricsRoutes(app, { redis, workers, io: sockets.io });
  addVersionRoutes(app, { workers, runs, limits });
  addExampleRoutes(app, { runs });
  addValidationRoutes(app, { workers, limits });
  addMessageRoutes(app, { workers, runs, limits });
  await addImportRoutes(app, { limits });
  addFiddleRoutes(app, { fiddles: createFiddles(createFiddleStore(db), runs, search), limits });
  addSessionRoutes(app, {
    sessions: createSessions(createSessionStore(redis), runs, workers, limits),
  });

  const lessons = await addLessons(app, { db, runs, workers, limits });
  addWorkshops(app, { ...lessons, db, redis, channels, sockets, rooms, runs, limits, logger });
}
