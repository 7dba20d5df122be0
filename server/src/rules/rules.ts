import type { Fiddle } from '@streamfiddle/core/fiddles';
import type { Limits } from '@streamfiddle/core/limits';
import type { KeptSecret } from '@streamfiddle/core/rooms';
import type {
  LiveSetup,
  NewRule,
  Rule,
  RuleChange,
  SentEvent,
  Stream,
  StreamChange,
  StreamEvent,
} from '@streamfiddle/core/rules';
import type { RuleStore, StoredRule } from '@streamfiddle/db/rules';
import { findSecrets, maskSecrets } from '@streamfiddle/sql/secrets';
import { notFound, Refusal } from '../http/refusal';
import { newId } from '../http/tokens';
import type { Rooms } from '../rooms';
import type { FlowingStream, RoomStream, RoomStreams } from './room-streams';
import { queuedView, unstartedRule, type RuleStarter } from './rule-starter';

/** A room's stream and rules. Nothing here checks a token: routes do. */
export interface Rules {
  setUp(roomId: string, setup: LiveSetup): Promise<void>;
  stream(roomId: string): Promise<Stream>;
  changeStream(roomId: string, change: StreamChange): Promise<Stream>;
  send(roomId: string, event: SentEvent): Promise<StreamEvent>;
  list(roomId: string): Promise<Rule[]>;
  add(roomId: string, rule: NewRule): Promise<Rule>;
  change(roomId: string, ruleId: string, change: RuleChange): Promise<Rule>;
  delete(roomId: string, ruleId: string): Promise<void>;
  clearAlerts(roomId: string): Promise<void>;
  secrets(roomId: string): Promise<KeptSecret[]>;
  /** Starts over each rule that held a secret, and each that has ended, as its error may quote one. */
  maskSecrets(roomId: string): Promise<void>;
}

export interface RulesOptions {
  store: RuleStore;
  streams: RoomStreams;
  starter: RuleStarter;
  rooms: Pick<Rooms, 'read' | 'announce'>;
  limits: Limits;
  /** Runs one task at a time for a room, across all servers. */
  exclusively: <Result>(roomId: string, task: () => Promise<Result>) => Promise<Result>;
}

interface Settled {
  stream: FlowingStream;
  fiddle: Fiddle;
  rules: StoredRule[];
}

function secretsOf({ name, sql }: StoredRule): KeptSecret[] {
  return findSecrets({ schema: '', query: sql }).map(({ option }) => ({ option, rule: name }));
}

export function createRules({
  store,
  streams,
  starter,
  rooms,
  limits,
  exclusively,
}: RulesOptions): Rules {
  /** Brings the stream in line with the room's schema, and gives a run to each rule that lacks one. */
  async function settle(roomId: string, change: StreamChange = {}): Promise<Settled> {
    const [fiddle, stored] = await Promise.all([rooms.read(roomId), store.list(roomId)]);
    const stream = await streams.settle(roomId, fiddle, change);
    const rules = await Promise.all(
      stored.map(async (rule) =>
        (await starter.view(rule, stream.state))
          ? rule
          : starter.start(rule, fiddle, stream.state, rule),
      ),
    );
    return { stream, fiddle, rules };
  }

  async function changing<Result>(roomId: string, task: () => Promise<Result>): Promise<Result> {
    const result = await exclusively(roomId, task);
    await Promise.all([rooms.announce(roomId, 'stream'), rooms.announce(roomId, 'rules')]);
    return result;
  }

  /** For a read that finds something missing. Without an engine or a sound schema, it stays so. */
  async function repair(roomId: string): Promise<void> {
    try {
      await changing(roomId, () => settle(roomId));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
  }

  async function findStream(roomId: string): Promise<RoomStream | undefined> {
    const stream = await streams.find(roomId);
    if (!stream || stream.state) return stream;
    await repair(roomId);
    return streams.find(roomId);
  }

  async function views(roomId: string): Promise<{ rule: StoredRule; view: Rule | undefined }[]> {
    const [stream, rules] = await Promise.all([streams.find(roomId), store.list(roomId)]);
    return Promise.all(
      rules.map(async (rule) => ({ rule, view: await starter.view(rule, stream?.state) })),
    );
  }

  async function list(roomId: string): Promise<Rule[]> {
    let found = await views(roomId);
    if (found.some(({ view }) => !view)) found = await repair(roomId).then(() => views(roomId));
    return found.map(({ rule, view }) => view ?? queuedView(rule));
  }

  function pick<Found extends { id: string }>(rules: Found[], ruleId: string): Found {
    const rule = rules.find(({ id }) => id === ruleId);
    if (!rule) throw notFound('rule');
    return rule;
  }

  return {
    list,

    async setUp(roomId, { table, eventsPerSecond, presets: [{ name, sql }] }) {
      await store.saveStream({ roomId, table, eventsPerSecond, running: true });
      await store.add(unstartedRule({ id: newId(), roomId, name, sql, from: 'start' }));
      await repair(roomId);
    },

    stream: async (roomId) => streams.view(await findStream(roomId)),

    async changeStream(roomId, change) {
      await changing(roomId, async () => {
        const stream = await streams.find(roomId);
        await (stream && change.table === undefined
          ? streams.setSpeed(stream, change)
          : settle(roomId, change));
      });
      return streams.view(await findStream(roomId));
    },

    async send(roomId, event) {
      const { settings, state } = (await streams.find(roomId)) ?? {};
      const stream =
        settings && state
          ? { settings, state }
          : (await changing(roomId, () => settle(roomId))).stream;
      return streams.send(stream, event);
    },

    add: (roomId, rule) =>
      changing(roomId, async () => {
        const { stream, fiddle, rules } = await settle(roomId);
        if (rules.length >= limits.rulesPerRoom) {
          throw new Refusal(
            409,
            'TOO_MANY',
            `A room can have ${limits.rulesPerRoom} rules. Delete one first.`,
          );
        }
        return queuedView(
          await starter.start({ ...rule, id: newId(), roomId }, fiddle, stream.state),
        );
      }),

    async change(roomId, ruleId, change) {
      await changing(roomId, async () => {
        const known = pick(await store.list(roomId), ruleId);
        const { name = known.name, sql = known.sql, from = known.from } = change;
        if (change.sql === undefined && change.from === undefined)
          return store.update(known, { name });
        const { stream, fiddle, rules } = await settle(roomId);
        return starter.start(
          { id: ruleId, roomId, name, sql, from },
          fiddle,
          stream.state,
          pick(rules, ruleId),
        );
      });
      return pick(await list(roomId), ruleId);
    },

    delete: (roomId, ruleId) =>
      changing(roomId, async () => starter.delete(pick(await store.list(roomId), ruleId))),

    clearAlerts: (roomId) =>
      changing(roomId, async () => {
        await Promise.all((await store.list(roomId)).map((rule) => starter.clear(rule)));
      }),

    secrets: async (roomId) => (await store.list(roomId)).flatMap(secretsOf),

    async maskSecrets(roomId) {
      await changing(roomId, async () => {
        for (const { rule, view } of await views(roomId)) {
          const going = view?.status === 'running' || view?.status === 'queued';
          if (going && secretsOf(rule).length === 0) continue;
          const { query: sql } = maskSecrets({ schema: '', query: rule.sql });
          // Left for `repair` to start, so that masking needs no engine and no sound schema.
          await store.update(rule, unstartedRule({ ...rule, sql }));
          await starter.stop(rule);
        }
      });
    },
  };
}
