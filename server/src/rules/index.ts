import type { Limits } from '@streamfiddle/core/limits';
import type { Database } from '@streamfiddle/db/postgres';
import type { Channels, Redis } from '@streamfiddle/db/redis';
import { createRoomBus } from '@streamfiddle/db/rooms';
import {
  createLiveStreams,
  createRuleHistory,
  createRuleRuns,
  createRuleStore,
} from '@streamfiddle/db/rules';
import { createRunQueue } from '@streamfiddle/db/runs';
import { repeat } from '@streamfiddle/db/timers';
import { examples } from '@streamfiddle/examples';
import type { App } from '../http/app';
import { createOnce } from '../http/once';
import type { Rooms } from '../rooms';
import type { LiveFeed } from '../rooms/room-socket';
import type { Runs } from '../runs/runs';
import type { SecretSearch } from '../secrets/secret-search';
import type { Workers } from '../workers/workers';
import { createDrafts } from './drafts';
import { createLiveFeed } from './live-feed';
import { createPastStreams } from './past-streams';
import { createRoomStreams } from './room-streams';
import { addRuleRoutes } from './routes';
import { createRuleSecrets } from './rule-secrets';
import { createRuleStarter } from './rule-starter';
import { createRules, type Rules } from './rules';
import { createSettling } from './settling';
import { addStreamRoutes } from './stream-routes';

const TEND_MS = 250;

export interface RulesParts {
  db: Database;
  redis: Redis;
  channels: Channels;
  rooms: Rooms;
  runs: Runs;
  workers: Workers;
  search: SecretSearch;
  limits: Limits;
}

/** Serves rooms' live streams and the rules that run over them. */
export function addRules(
  app: App,
  { db, redis, channels, rooms, runs, workers, search, limits }: RulesParts,
): { rules: Rules; live: LiveFeed } {
  const store = createRuleStore(db);
  const live = createLiveStreams(redis, limits.unwatchedSeconds);
  const ruleRuns = createRuleRuns(redis);
  const queue = createRunQueue(redis, 'rules');
  const bus = createRoomBus(redis, channels);
  const history = createRuleHistory(db);
  const drafts = createDrafts(rooms);
  const past = createPastStreams({ store, history, live, ruleRuns, runs, drafts });
  const streams = createRoomStreams({ store, live, past, runs, workers, limits });
  const starter = createRuleStarter({ store, ruleRuns, queue, runs, limits });
  const settling = createSettling({ store, streams, starter, rooms });
  const rules = createRules({
    store,
    history,
    streams,
    past,
    starter,
    settling,
    drafts,
    secrets: createRuleSecrets({ store, history, ruleRuns, runs, drafts, settling, search }),
    rooms,
    limits,
    exclusively: (roomId, task) => bus.exclusively(`${roomId}:rules`, task),
  });
  const routeParts = { rules, rooms, once: createOnce(redis) };
  addStreamRoutes(app, routeParts);
  addRuleRoutes(app, routeParts);

  rooms.onCreate(async ({ roomId, example, forkOf }) => {
    const setup = examples.find(({ id }) => id === example)?.live;
    if (forkOf !== undefined) await rules.copy(forkOf, roomId);
    else if (setup) await rules.setUp(roomId, setup);
  });
  rooms.onArrival((roomId) => {
    rules.list(roomId).catch((err: unknown) => app.log.warn({ err, roomId }, 'rules not resumed'));
  });

  async function tend(): Promise<void> {
    const { tickets, lapsing } = await ruleRuns.tend(limits.unwatchedSeconds);
    await Promise.all([
      ...tickets.map(({ runId, attempt }) => queue.add(runId, { attempt })),
      ...lapsing.map(async (roomId) => (await rooms.isOccupied(roomId)) && live.wake(roomId)),
    ]);
  }
  const tending = repeat(TEND_MS, tend, (err) => app.log.warn({ err }, 'rules not tended'));

  app.addHook('onClose', async () => {
    tending.stop();
    await queue.close();
  });

  return {
    rules,
    live: createLiveFeed(rules, (err, roomId) => app.log.warn({ err, roomId }, 'stream not read')),
  };
}
