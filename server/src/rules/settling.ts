import { messagesByTable, withMessages, type Fiddle } from '@streamfiddle/core/fiddles';
import type { Rule } from '@streamfiddle/core/rules';
import type { RuleStore, StoredRule } from '@streamfiddle/db/rules';
import { maskSecrets } from '@streamfiddle/sql/secrets';
import { Refusal } from '../http/refusal';
import type { Rooms } from '../rooms';
import type { FlowingStream, RoomStreams, StreamOrder } from './room-streams';
import type { RuleStarter } from './rule-starter';

export interface Settled {
  stream: FlowingStream;
  fiddle: Fiddle;
  rules: StoredRule[];
}

/** Keeps a room's stream and its rules' runs in line with what is stored. */
export interface Settling {
  /** Each rule, and how it is doing. One that should be running and has no run has no view. */
  views(roomId: string): Promise<{ rule: StoredRule; view: Rule | undefined }[]>;
  /** Brings the stream in line with the room's schema, and gives a run to each rule that lacks one. */
  settle(roomId: string, order?: StreamOrder): Promise<Settled>;
  /**
   * Makes only what is missing, so it never starts a stream over. `firstEvents` says where rules
   * start, by their ids. Throws a Refusal while there is no engine, or neither stream nor schema.
   */
  repair(roomId: string, firstEvents?: Map<string, number>): Promise<void>;
}

export interface SettlingParts {
  store: RuleStore;
  streams: RoomStreams;
  starter: RuleStarter;
  rooms: Pick<Rooms, 'read'>;
}

/** Call `settle` and `repair` under the lock of the room's rules. */
export function createSettling({ store, streams, starter, rooms }: SettlingParts): Settling {
  async function startMissing(
    { settings, state }: FlowingStream,
    fiddle: Fiddle,
    firstEvents?: Map<string, number>,
  ): Promise<StoredRule[]> {
    const streamLost = settings.restart?.reason === 'lost';
    return Promise.all(
      (await store.list(settings.roomId)).map(async (rule) => {
        if (await starter.view(rule, state)) return rule;
        return starter.start(rule, fiddle, state, {
          replaced: rule,
          firstEvent: firstEvents?.get(rule.id),
          afterLoss: rule.epoch === state.epoch || (rule.epoch !== null && streamLost),
        });
      }),
    );
  }

  /** For a stream that the room's schema no longer describes: the schema that it began with. */
  async function asBegun(
    roomId: string,
    fiddle: Fiddle,
  ): Promise<Omit<Settled, 'rules'> | undefined> {
    const { settings, state } = (await streams.find(roomId)) ?? {};
    const source = settings && state && (await streams.source({ settings, state }));
    if (!source) return undefined;
    // The room's secrets may have been masked since.
    const { schema } = maskSecrets({ schema: source.schema, query: '' });
    const isBeside = ([name]: readonly [string, unknown]): boolean =>
      name !== source.table.name && source.tables.some((each) => each.name === name);
    const data = Object.fromEntries(Object.entries(fiddle.data).filter(isBeside));
    const begun = withMessages(
      { ...fiddle, schema, data },
      messagesByTable(fiddle).filter(isBeside),
    );
    return { stream: { settings, state }, fiddle: begun };
  }

  return {
    async views(roomId) {
      const [stream, rules] = await Promise.all([streams.find(roomId), store.list(roomId)]);
      return Promise.all(
        rules.map(async (rule) => ({ rule, view: await starter.view(rule, stream?.state) })),
      );
    },

    async settle(roomId, order = {}) {
      const fiddle = await rooms.read(roomId);
      const stream = await streams.settle(roomId, fiddle, order);
      return { stream, fiddle, rules: await startMissing(stream, fiddle) };
    },

    async repair(roomId, firstEvents) {
      const current = await rooms.read(roomId);
      const { stream, fiddle } = await streams.settle(roomId, current, { keepStream: true }).then(
        (settled) => ({ stream: settled, fiddle: current }),
        async (error: unknown) => {
          const unfitting = error instanceof Refusal && [400, 409].includes(error.status);
          const begun = unfitting ? await asBegun(roomId, current) : undefined;
          if (begun) return begun;
          throw error;
        },
      );
      await startMissing(stream, fiddle, firstEvents);
    },
  };
}
