import type { LiveInput, LiveStreams } from '@streamfiddle/db/rules';
import { type LiveTable, columnNames, projection } from '@streamfiddle/runner';
import { readTableData } from '@streamfiddle/table-data/cells';
import { createStreamRows, type StreamSource } from '@streamfiddle/table-data/streams';
import { setTimeout as delay } from 'node:timers/promises';

/** Working out a batch holds up the worker's other runs, so it is kept to a few milliseconds. */
const BATCH_EVENTS = 500;
/** How often a rule that has caught up looks for new events. */
const TICK_MS = 100;

export interface StreamFeedOptions {
  streams: LiveStreams;
  source: StreamSource;
  live: LiveInput;
  /** Awaited after Flink has taken the events up to this one. */
  onFed: (event: number) => Promise<void>;
}

function retractsRows({ table, csv }: StreamSource): boolean {
  if (csv === null || table.primaryKey.length > 0) return false;
  return readTableData(csv, table).some(({ kind }) => kind !== '+I');
}

/** A room's stream as a rule's table: every event from the first on, once and in order. */
export function createStreamFeed({ streams, source, live, onFed }: StreamFeedOptions): LiveTable {
  const rows = createStreamRows(source);

  return {
    name: source.table.name,
    retracts: retractsRows(source),

    async *open(table, signal) {
      // A rule may alter the table for itself; its columns are then matched by name.
      const project = projection(columnNames(source.table), columnNames(table));
      let cursor = live.firstEvent - 1;
      while (!signal.aborted) {
        // While Redis is away the rule waits; if the stream is gone, its worker lets it go.
        const stretch = await streams
          .read(live.roomId, live.epoch, cursor, BATCH_EVENTS)
          .catch(() => undefined);
        const batch = stretch ? rows.read(stretch) : [];
        if (batch.length > 0) {
          yield batch.map((row) => ({ ...row, values: project(row.values) }));
          cursor += batch.length;
          await onFed(cursor);
        }
        if (batch.length < BATCH_EVENTS) await delay(TICK_MS);
      }
    },
  };
}
