import type { Fiddle } from '@streamfiddle/core/fiddles';
import type { Limits } from '@streamfiddle/core/limits';
import {
  STREAM_SPEED,
  type SentEvent,
  type Stream,
  type StreamChange,
  type StreamEvent,
} from '@streamfiddle/core/rules';
import {
  SENT_EVENTS,
  type LiveStreams,
  type RuleStore,
  type StreamSettings,
  type StreamState,
} from '@streamfiddle/db/rules';
import { dataColumns, TableDataError } from '@streamfiddle/table-data/cells';
import {
  createStreamRows,
  type StreamRows,
  type StreamSource,
} from '@streamfiddle/table-data/streams';
import { fiddleDigest } from '../fiddles/fiddle-digest';
import { Refusal } from '../http/refusal';
import { newId } from '../http/tokens';
import type { Runs } from '../runs/runs';
import type { Workers } from '../workers/workers';
import { assertComputedTime } from './computed-time';
import { withSamples } from './faker-samples';
import { giveSameEvents, readSource } from './stream-source';

const RECENT_EVENTS = 20;
const SENT_EVENT_BYTES = 4096;
/** Streams whose generators stay ready, for their tickers. */
const SOURCES_HELD = 64;
const UNSET = { running: false, eventsPerSecond: STREAM_SPEED.initial, restart: null };

export interface RoomStream {
  settings: StreamSettings;
  /** Undefined until Flink has read the schema, and again if Redis has lost the stream. */
  state: StreamState | undefined;
}

export interface FlowingStream extends RoomStream {
  state: StreamState;
}

export interface StreamOrder extends StreamChange {
  /** Starts it over though nothing has changed. */
  anew?: true;
}

export interface RoomStreams {
  /** Undefined for a room that has no stream. Counts as someone wanting it. */
  find(roomId: string): Promise<RoomStream | undefined>;
  /**
   * Makes the room's stream, or brings it in line with this fiddle and order. It starts over if
   * its table, or that table's definition or rows, are now different, and keeps what it replaces.
   */
  settle(roomId: string, fiddle: Fiddle, order: StreamOrder): Promise<FlowingStream>;
  source(stream: FlowingStream): Promise<StreamSource | undefined>;
  /** Undefined if that room has no stream. */
  copy(fromRoomId: string, roomId: string): Promise<{ withEvents: boolean } | undefined>;
  /** Needs neither the schema nor an engine, so a stream can always be paused. */
  setSpeed(stream: RoomStream, change: StreamChange): Promise<void>;
  view(stream: RoomStream | undefined): Promise<Stream>;
  send(stream: FlowingStream, event: SentEvent): Promise<StreamEvent>;
}

export interface RoomStreamsParts {
  store: RuleStore;
  live: LiveStreams;
  /** Keeps a stream that is about to be replaced. */
  past: { keep(stream: FlowingStream): Promise<void> };
  runs: Runs;
  workers: Workers;
  limits: Limits;
}

export function keptFrom({ emitted }: StreamState, limits: Limits): number {
  return Math.max(1, emitted - limits.streamHistoryEvents + 1);
}

function changed(settings: StreamSettings, change: StreamChange): StreamSettings {
  const { running = settings.running, eventsPerSecond = settings.eventsPerSecond } = change;
  return { ...settings, running, eventsPerSecond };
}

function refusingBadData<Result>(
  task: () => Result,
  describe: (error: TableDataError) => string,
): Result {
  try {
    return task();
  } catch (error) {
    throw error instanceof TableDataError ? new Refusal(400, 'DATA_ERROR', describe(error)) : error;
  }
}

function wouldRestart(old: StreamSource, { table }: StreamSource): Refusal {
  const message =
    old.table.name === table.name
      ? `The definition or the rows of ${table.name} have changed since the stream began.`
      : `The stream flows into ${old.table.name}, and would now flow into ${table.name}.`;
  return new Refusal(409, 'WOULD_RESTART', message);
}

export function createRoomStreams({
  store,
  live,
  past,
  runs,
  workers,
  limits,
}: RoomStreamsParts): RoomStreams {
  const held = new Map<string, { source: StreamSource; rows: StreamRows }>();

  async function load(
    roomId: string,
    epoch: string,
  ): Promise<{ source: StreamSource; rows: StreamRows } | undefined> {
    const source = held.get(epoch)?.source ?? (await live.source(roomId, epoch));
    if (!source) return undefined;
    const loaded = held.get(epoch) ?? { source, rows: createStreamRows(source) };
    held.delete(epoch);
    held.set(epoch, loaded);
    for (const oldest of [...held.keys()].slice(0, -SOURCES_HELD)) held.delete(oldest);
    return loaded;
  }

  async function find(roomId: string): Promise<RoomStream | undefined> {
    const [settings, state] = await Promise.all([store.findStream(roomId), live.wake(roomId)]);
    return settings && { settings, state };
  }

  async function eventsOf(
    { settings, state }: FlowingStream,
    after: number,
    count: number,
  ): Promise<StreamEvent[]> {
    const [loaded, stretch] = await Promise.all([
      load(settings.roomId, state.epoch),
      live.read(settings.roomId, state.epoch, after, count),
    ]);
    if (!loaded || !stretch) return [];
    return loaded.rows.read(stretch).map(({ values }, index) => {
      const number = after + 1 + index;
      return { number, values, sent: stretch.sent.has(number) };
    });
  }

  /** The event's number; undefined if the stream takes no more, or has just been replaced. */
  async function enter(
    { settings: { roomId }, state: { epoch, emitted, sentEvents } }: FlowingStream,
    values: SentEvent['values'],
  ): Promise<number | undefined> {
    const loaded = await load(roomId, epoch);
    if (!loaded) return undefined;
    const { source, rows } = loaded;
    const given = refusingBadData(
      () => rows.checkSent(values),
      ({ column, cause }) =>
        `${column === null ? 'The event does not fit' : `Column ${column}`}: ${cause}.`,
    );
    const next = emitted + 1;
    const sent = new Map([[next, given]]);
    const [row] = rows.read({ first: next, last: next, sentBefore: sentEvents, sent });
    // Without a worker, nobody could answer, and the event is taken as it is.
    if (row && workers.known().some(({ ready }) => ready))
      await assertComputedTime({ ...source, given, values: row.values }, runs, roomId);
    return live.send(roomId, epoch, given);
  }

  return {
    find,

    source: async ({ settings, state }) => (await load(settings.roomId, state.epoch))?.source,

    async settle(roomId, fiddle, order) {
      const { settings: before, state } = (await find(roomId)) ?? {};
      const checked = fiddleDigest({ ...fiddle, query: '', mode: 'streaming', keepOpen: false });
      const { table: asked, running, eventsPerSecond, anew, keepStream, by = null } = order;
      const asIs = (asked ?? running ?? eventsPerSecond ?? anew) === undefined;
      if (before && state?.checked === checked && asIs) return { settings: before, state };

      const source = await readSource(workers, fiddle, { asked, current: before?.table });
      const table = source.table.name;
      const settings = changed({ ...(before ?? UNSET), roomId, table, begun: true }, order);
      const old = state && (await load(roomId, state.epoch))?.source;
      if (state && old && !anew && giveSameEvents(old, source)) {
        await store.saveStream(settings);
        await Promise.all([live.setChecked(roomId, checked), live.setSpeed(roomId, settings)]);
        return { settings, state };
      }

      const { length } = refusingBadData(
        () => createStreamRows(source),
        ({ message }) => message,
      );
      if (old && keepStream) throw wouldRestart(old, source);
      const sampled = await withSamples(source, runs, roomId);
      if (before && state) {
        await past.keep({ settings: before, state });
        const reason = anew ? 'asked' : before.table === table ? 'changed' : 'table';
        settings.restart = { at: Date.now(), by, reason, replaced: state.epoch };
      } else if (before?.begun) {
        settings.restart = { at: Date.now(), by: null, reason: 'lost', replaced: null };
      }
      const epoch = newId();
      await store.saveStream(settings);
      await live.create(roomId, { ...settings, epoch, source: sampled, length, checked });
      const exhausted = length === 0;
      return { settings, state: { epoch, checked, emitted: 0, sentEvents: 0, exhausted } };
    },

    async copy(fromRoomId, roomId) {
      const settings = await store.findStream(fromRoomId);
      if (!settings) return undefined;
      const withEvents = await live.copy(fromRoomId, roomId, newId());
      await store.saveStream({ ...settings, roomId, begun: withEvents, restart: null });
      return { withEvents };
    },

    async setSpeed(stream, change) {
      const settings = changed(stream.settings, change);
      await store.saveStream(settings);
      await live.setSpeed(settings.roomId, settings);
    },

    async view(stream) {
      const {
        running = false,
        eventsPerSecond = STREAM_SPEED.initial,
        table = null,
        restart = null,
      } = stream?.settings ?? {};
      const still = {
        running,
        eventsPerSecond,
        table,
        restart,
        emitted: 0,
        sentEvents: 0,
        columns: [],
        recent: [],
        keptFrom: 1,
        exhausted: false,
      };
      if (!stream?.state) return still;
      const { settings, state } = stream;
      const { emitted, sentEvents, exhausted } = state;
      const after = Math.max(0, emitted - RECENT_EVENTS);
      const recent = await eventsOf({ settings, state }, after, emitted - after);
      const source = held.get(state.epoch)?.source;
      const columns = source
        ? dataColumns(source.table).map(({ name, type }) => ({ name, type }))
        : [];
      return {
        ...still,
        emitted,
        sentEvents,
        exhausted,
        recent,
        columns,
        keptFrom: keptFrom(state, limits),
      };
    },

    async send(stream, { values }) {
      if (JSON.stringify(values).length > SENT_EVENT_BYTES) {
        throw new Refusal(
          413,
          'TOO_LARGE',
          `A sent event may have ${SENT_EVENT_BYTES} characters.`,
        );
      }
      const number = await enter(stream, values);
      const [event] = number === undefined ? [] : await eventsOf(stream, number - 1, 1);
      if (event) return event;
      throw new Refusal(
        409,
        'INPUT_CLOSED',
        `The stream has just started over, or holds ${SENT_EVENTS} sent events already.`,
      );
    },
  };
}
