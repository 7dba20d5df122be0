import type { Fiddle } from '@streamfiddle/core/fiddles';
import type { Limits } from '@streamfiddle/core/limits';
import {
  STREAM_SPEED,
  type SentEvent,
  type Stream,
  type StreamChange,
  type StreamEvent,
} from '@streamfiddle/core/rules';
import type { Table } from '@streamfiddle/core/tables';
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
  fieldOptions,
  streamTables,
  type StreamRows,
  type StreamSource,
} from '@streamfiddle/table-data/streams';
import { isDeepStrictEqual } from 'node:util';
import { fiddleDigest } from '../fiddles/fiddle-digest';
import { Refusal } from '../http/refusal';
import { newId } from '../http/tokens';
import type { Runs } from '../runs/runs';
import type { Workers } from '../workers/workers';
import { withSamples } from './faker-samples';

const RECENT_EVENTS = 20;
const SENT_EVENT_BYTES = 4096;
/** Streams whose generators stay ready, for their tickers. */
const SOURCES_HELD = 32;

export interface RoomStream {
  settings: StreamSettings;
  /** Undefined until Flink has read the schema, and again if Redis has lost the stream. */
  state: StreamState | undefined;
}

export interface FlowingStream extends RoomStream {
  state: StreamState;
}

export interface RoomStreams {
  /** Undefined for a room that has no stream. Counts as someone wanting it. */
  find(roomId: string): Promise<RoomStream | undefined>;
  /**
   * Makes the room's stream, or brings it in line with this fiddle and change. It starts over only
   * if its table, or that table's definition or rows, are now different.
   */
  settle(roomId: string, fiddle: Fiddle, change: StreamChange): Promise<FlowingStream>;
  /** Needs neither the schema nor an engine, so a stream can always be paused. */
  setSpeed(stream: RoomStream, change: StreamChange): Promise<void>;
  view(stream: RoomStream | undefined): Promise<Stream>;
  send(stream: FlowingStream, event: SentEvent): Promise<StreamEvent>;
}

export interface RoomStreamsParts {
  store: RuleStore;
  live: LiveStreams;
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

function definition({ table, csv, schema }: StreamSource): unknown {
  return [table, csv, csv === null && fieldOptions(table, schema)];
}

function chooseTable(
  candidates: Table[],
  asked: string | undefined,
  current: string | undefined,
): Table {
  const named = candidates.find(({ name }) => name === (asked ?? current));
  const table = asked === undefined ? (named ?? candidates[0]) : named;
  if (table) return table;
  const message =
    asked === undefined
      ? 'A stream needs a table to flow into. Declare one in the schema.'
      : `The schema has no table ${asked} that a stream could flow into.`;
  throw new Refusal(400, 'NO_TABLE', message);
}

export function createRoomStreams({
  store,
  live,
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

  async function readSource(
    fiddle: Fiddle,
    asked: string | undefined,
    current: string | undefined,
  ): Promise<StreamSource> {
    const { error, tables } = await workers.check({
      ...fiddle,
      query: '',
      data: {},
      mode: 'streaming',
    });
    if (error) {
      const { code, message, line, column } = error;
      throw new Refusal(400, code, `The schema has an error: ${message}`, {
        panel: 'schema',
        line,
        column,
      });
    }
    const table = chooseTable(streamTables(tables, fiddle.schema), asked, current);
    const csv = Object.hasOwn(fiddle.data, table.name) ? fiddle.data[table.name] : undefined;
    return { table, tables, schema: fiddle.schema, csv: csv ?? null };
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

  return {
    find,

    async settle(roomId, fiddle, change) {
      const { settings: before, state } = (await find(roomId)) ?? {};
      const checked = fiddleDigest({ ...fiddle, query: '', mode: 'streaming', keepOpen: false });
      if (before && state?.checked === checked && Object.keys(change).length === 0)
        return { settings: before, state };

      const source = await readSource(fiddle, change.table, before?.table);
      const initial = { running: false, eventsPerSecond: STREAM_SPEED.initial };
      const settings = changed(
        { ...(before ?? initial), roomId, table: source.table.name },
        change,
      );
      const old = state && (await load(roomId, state.epoch))?.source;
      if (state && old && isDeepStrictEqual(definition(old), definition(source))) {
        await store.saveStream(settings);
        await Promise.all([live.setChecked(roomId, checked), live.setSpeed(roomId, settings)]);
        return { settings, state };
      }

      const { length } = refusingBadData(
        () => createStreamRows(source),
        ({ message }) => message,
      );
      const sampled = await withSamples(source, runs, roomId);
      const epoch = newId();
      await store.saveStream(settings);
      await live.create(roomId, { ...settings, epoch, source: sampled, length, checked });
      return { settings, state: { epoch, checked, emitted: 0, exhausted: length === 0 } };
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
      } = stream?.settings ?? {};
      const still = {
        running,
        eventsPerSecond,
        table,
        emitted: 0,
        columns: [],
        recent: [],
        keptFrom: 1,
        exhausted: false,
      };
      if (!stream?.state) return still;
      const { settings, state } = stream;
      const { emitted, exhausted } = state;
      const after = Math.max(0, emitted - RECENT_EVENTS);
      const recent = await eventsOf({ settings, state }, after, emitted - after);
      const source = held.get(state.epoch)?.source;
      const columns = source
        ? dataColumns(source.table).map(({ name, type }) => ({ name, type }))
        : [];
      return { ...still, emitted, exhausted, recent, columns, keptFrom: keptFrom(state, limits) };
    },

    async send(stream, { values }) {
      const { roomId } = stream.settings;
      const { epoch } = stream.state;
      if (JSON.stringify(values).length > SENT_EVENT_BYTES) {
        throw new Refusal(
          413,
          'TOO_LARGE',
          `A sent event may have ${SENT_EVENT_BYTES} characters.`,
        );
      }
      const loaded = await load(roomId, epoch);
      const cells =
        loaded &&
        refusingBadData(
          () => loaded.rows.checkSent(values),
          ({ column, cause }) =>
            `${column === null ? 'The event does not fit' : `Column ${column}`}: ${cause}.`,
        );
      const number = cells && (await live.send(roomId, epoch, cells));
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
