import type { Limits } from '@streamfiddle/core/limits';
import type { KeptSecret } from '@streamfiddle/core/rooms';
import type {
  DeletedRule,
  LiveSetup,
  NewRule,
  PastStream,
  Rule,
  RuleChange,
  SentEvent,
  Stream,
  StreamChange,
  StreamEvent,
} from '@streamfiddle/core/rules';
import type { RuleHistory, RuleStore } from '@streamfiddle/db/rules';
import { assertFiddleFits } from '../fiddles/fiddle-size';
import { notFound, Refusal } from '../http/refusal';
import { newId } from '../http/tokens';
import type { Rooms } from '../rooms';
import type { Drafts } from './drafts';
import type { PastStreams } from './past-streams';
import type { RoomStream, RoomStreams } from './room-streams';
import type { RuleSecrets } from './rule-secrets';
import { unstartedRule, type RuleStarter } from './rule-starter';
import { queuedView } from './rule-view';
import type { Settling } from './settling';

/** A room's stream and rules. Nothing here checks a token: routes do. */
export interface Rules {
  setUp(roomId: string, setup: LiveSetup): Promise<void>;
  /** Gives a new room the stream and rules of another. The rules replay to the same alerts. */
  copy(fromRoomId: string, roomId: string): Promise<void>;
  stream(roomId: string): Promise<Stream>;
  changeStream(roomId: string, change: StreamChange): Promise<Stream>;
  restartStream(roomId: string, by: string | undefined): Promise<Stream>;
  pastStreams(roomId: string): Promise<PastStream[]>;
  restoreStream(roomId: string, id: string, by: string | undefined): Promise<Stream>;
  send(roomId: string, event: SentEvent): Promise<StreamEvent>;
  list(roomId: string): Promise<Rule[]>;
  add(roomId: string, rule: NewRule): Promise<Rule>;
  beginDraft(roomId: string, ruleId: string): Promise<void>;
  change(roomId: string, ruleId: string, change: RuleChange): Promise<Rule>;
  delete(roomId: string, ruleId: string): Promise<void>;
  deleted(roomId: string): Promise<DeletedRule[]>;
  clearAlerts(roomId: string): Promise<void>;
  secrets(roomId: string): Promise<KeptSecret[]>;
  maskSecrets(roomId: string): Promise<void>;
}

export interface RulesOptions {
  store: RuleStore;
  history: RuleHistory;
  streams: RoomStreams;
  past: PastStreams;
  starter: RuleStarter;
  settling: Settling;
  drafts: Drafts;
  secrets: RuleSecrets;
  rooms: Pick<Rooms, 'announce'>;
  limits: Limits;
  /** Runs one task at a time for a room, across all servers. */
  exclusively: <Result>(roomId: string, task: () => Promise<Result>) => Promise<Result>;
}

function pick<Found extends { id: string }>(rules: Found[], ruleId: string): Found {
  const rule = rules.find(({ id }) => id === ruleId);
  if (!rule) throw notFound('rule');
  return rule;
}

export function createRules(options: RulesOptions): Rules {
  const { store, history, streams, past, starter, settling, drafts, secrets } = options;
  const { rooms, limits, exclusively } = options;

  async function changing<Result>(roomId: string, task: () => Promise<Result>): Promise<Result> {
    const restartedAt = async (): Promise<unknown> => (await store.findStream(roomId))?.restart?.at;
    const topics = ['stream', 'rules'];
    const result = await exclusively(roomId, async () => {
      const before = await restartedAt();
      const done = await task();
      if ((await restartedAt()) !== before) topics.push('restart');
      return done;
    });
    await Promise.all(topics.map((topic) => rooms.announce(roomId, topic)));
    return result;
  }

  /** For a read that finds something missing. Answers why it stays so, if it does. */
  async function repair(roomId: string, firstEvents?: Map<string, number>): Promise<string | null> {
    try {
      await changing(roomId, () => settling.repair(roomId, firstEvents));
      return null;
    } catch (error) {
      if (error instanceof Refusal) return error.message;
      throw error;
    }
  }

  async function findStream(roomId: string): Promise<RoomStream | undefined> {
    const stream = await streams.find(roomId);
    if (!stream || stream.state) return stream;
    await repair(roomId);
    return streams.find(roomId);
  }

  const stream: Rules['stream'] = async (roomId) => streams.view(await findStream(roomId));

  async function list(roomId: string): Promise<Rule[]> {
    let found = await settling.views(roomId);
    let obstacle = null;
    if (found.some(({ view }) => !view)) {
      obstacle = await repair(roomId);
      found = await settling.views(roomId);
    }
    return found.map(({ rule, view }) => view ?? { ...queuedView(rule), obstacle });
  }

  /** Before anything else, so that a rule which is refused has not started the stream over. */
  function assertSqlFits(query: string): void {
    assertFiddleFits({ schema: '', query, data: {}, mode: 'streaming', keepOpen: false }, limits);
  }

  return {
    list,
    stream,
    pastStreams: (roomId) => past.list(roomId),
    secrets: (roomId) => secrets.find(roomId),
    maskSecrets: (roomId) => changing(roomId, () => secrets.mask(roomId)),
    deleted: (roomId) => history.deletedRules(roomId),

    async setUp(roomId, { table, eventsPerSecond, presets: [{ name, sql }] }) {
      const fresh = { running: true, begun: false, restart: null };
      await store.saveStream({ roomId, table, eventsPerSecond, ...fresh });
      await store.add(unstartedRule({ id: newId(), roomId, name, sql, from: 'start' }));
      await repair(roomId);
    },

    async copy(fromRoomId, roomId) {
      const found = await exclusively(fromRoomId, async () => {
        const copied = await streams.copy(fromRoomId, roomId);
        return copied && { ...copied, rules: await store.list(fromRoomId) };
      });
      if (!found) return;
      const unsaved = await drafts.unsaved(fromRoomId, found.rules);
      const firstEvents = new Map<string, number>();
      for (const rule of found.rules) {
        const id = newId();
        await store.add(unstartedRule({ ...rule, id, roomId }));
        const edits = unsaved.filter((draft) => draft.id === rule.id);
        await drafts.write(
          roomId,
          edits.map(({ sql }) => ({ id, sql })),
        );
        if (found.withEvents && rule.epoch !== null) firstEvents.set(id, rule.firstEvent);
      }
      await repair(roomId, firstEvents);
    },

    async changeStream(roomId, change) {
      await changing(roomId, async () => {
        const found = await streams.find(roomId);
        await (found && change.table === undefined
          ? streams.setSpeed(found, change)
          : settling.settle(roomId, change));
      });
      return stream(roomId);
    },

    async restartStream(roomId, by) {
      await changing(roomId, () => settling.settle(roomId, { anew: true, by }));
      return stream(roomId);
    },

    async restoreStream(roomId, id, by) {
      await changing(roomId, () => past.restore(roomId, id, by));
      return stream(roomId);
    },

    async send(roomId, event) {
      const { settings, state } = (await streams.find(roomId)) ?? {};
      const flowing =
        settings && state
          ? { settings, state }
          : (await changing(roomId, () => settling.settle(roomId))).stream;
      return streams.send(flowing, event);
    },

    add: (roomId, { name, sql, from, ...terms }) =>
      changing(roomId, async () => {
        assertSqlFits(sql);
        if ((await store.list(roomId)).length >= limits.rulesPerRoom) {
          const message = `A room can have ${limits.rulesPerRoom} rules. Delete one first.`;
          throw new Refusal(409, 'TOO_MANY', message);
        }
        const { stream: settled, fiddle } = await settling.settle(roomId, terms);
        const rule = { id: newId(), roomId, name, sql, from };
        return queuedView(await starter.start(rule, fiddle, settled.state));
      }),

    beginDraft: (roomId, ruleId) =>
      exclusively(roomId, async () => drafts.begin(pick(await store.list(roomId), ruleId))),

    async change(roomId, ruleId, change) {
      await changing(roomId, async () => {
        const known = pick(await store.list(roomId), ruleId);
        const { name = known.name, sql = known.sql, from = known.from, keepStream, by } = change;
        if (change.sql === undefined && change.from === undefined)
          return store.update(known, { name });
        assertSqlFits(sql);
        const settled = await settling.settle(roomId, { keepStream, by });
        const rule = { id: ruleId, roomId, name, sql, from };
        const replaced = pick(settled.rules, ruleId);
        await starter.start(rule, settled.fiddle, settled.stream.state, { replaced });
        if (!change.fromDraft && sql !== known.sql) await drafts.follow(known, sql);
      });
      return pick(await list(roomId), ruleId);
    },

    delete: (roomId, ruleId) =>
      changing(roomId, async () => {
        const rule = pick(await store.list(roomId), ruleId);
        await history.addDeletedRules(roomId, [rule]);
        await drafts.remove(roomId, [rule], (unsaved) => history.addDeletedRules(roomId, unsaved));
        await starter.delete(rule);
      }),

    clearAlerts: (roomId) =>
      changing(roomId, async () => {
        await Promise.all((await store.list(roomId)).map((rule) => starter.clear(rule)));
      }),
  };
}
