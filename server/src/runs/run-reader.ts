import type { RunEvent } from '@streamfiddle/core/runs';
import {
  isStorageFull,
  STORAGE_FULL,
  WORKER_LOST,
  type LogPage,
  type RunArchive,
  type RunLogs,
} from '@streamfiddle/db/runs';
import { repeat } from '@streamfiddle/db/timers';
import { withRecordedFacts } from '@streamfiddle/insight/release-0.1.0';
import type { Logger } from 'pino';
import { RunFeed } from './run-feed';
import { sharedLookup } from './shared-lookup';

const TOUCH_MS = 2000;

export interface RunReader {
  /** After the signal aborts, it yields what the log held by then, and ends. */
  read(id: string, after: number, signal?: AbortSignal): AsyncGenerator<RunEvent[]>;
  /** Ends every read. */
  close(): void;
}

export interface RunReaderOptions {
  logs: RunLogs;
  archive: RunArchive;
  unwatchedSeconds: number;
  logger: Logger;
}

interface SharedFeed {
  feed: RunFeed;
  readers: number;
  /** Pages that are being read from the store, by cursor. */
  reading: Map<number, Promise<RunEvent[]>>;
  listening: Promise<unknown>;
  isStranded(): boolean;
  close(): void;
}

/** The end that a viewer is owed when Redis has lost the log, or the part that it was reading. */
function lostAfter(seq: number, outcome = WORKER_LOST): RunEvent {
  return { seq: seq + 1, at: 0, type: 'ended', elapsedMs: 0, ...outcome };
}

/** Reads logs from a cursor, wherever they are, with one subscription for each run that is read. */
export function createRunReader({
  logs,
  archive,
  unwatchedSeconds,
  logger,
}: RunReaderOptions): RunReader {
  const feeds = new Map<string, SharedFeed>();
  const touchMs = Math.min(TOUCH_MS, (unwatchedSeconds * 1000) / 4);
  const headOf = sharedLookup((id) => logs.touch(id));
  let closed = false;

  function openFeed(id: string): SharedFeed {
    const feed = new RunFeed();
    const listening = logs.listen(id, {
      appended: (lines) => feed.append(lines),
      resumed: () => feed.reset(),
    });
    let stranded = false;
    // Besides keeping the run alive, this makes up for any announcement that was lost.
    async function touch(): Promise<void> {
      if (feed.head?.ended) return;
      const head = await logs.touch(id);
      stranded = head?.stranded ?? false;
      // The head will not move, so only this wakes those who wait for it.
      if (stranded) feed.reset();
      feed.advance(head);
    }
    const touching = repeat(touchMs, touch, (err) =>
      logger.warn({ err, runId: id }, 'run not marked as watched'),
    );
    return {
      feed,
      readers: 0,
      reading: new Map(),
      listening,
      isStranded: () => stranded,
      close() {
        feeds.delete(id);
        touching.stop();
        listening.then(
          (unlisten) => unlisten(),
          () => undefined,
        );
      },
    };
  }

  async function findPage(id: string, after: number): Promise<LogPage | undefined> {
    return (await logs.page(id, after)) ?? (await archive.page(id, after));
  }

  async function readPage(id: string, feed: RunFeed, after: number): Promise<RunEvent[]> {
    const page = await findPage(id, after);
    if (!page) return [lostAfter(after)];
    const lines = await withRecordedFacts(
      page.lines,
      async (seq) => (await findPage(id, seq))?.lines ?? [],
    );
    return feed.absorb({ ...page, lines });
  }

  /** A room's viewers all arrive at once, and want the same page. */
  function fetch(id: string, { feed, reading }: SharedFeed, after: number): Promise<RunEvent[]> {
    const events =
      reading.get(after) ?? readPage(id, feed, after).finally(() => reading.delete(after));
    reading.set(after, events);
    return events;
  }

  async function* follow(
    id: string,
    shared: SharedFeed,
    after: number,
    signal?: AbortSignal,
  ): AsyncGenerator<RunEvent[]> {
    const { feed } = shared;
    // An announcement may still be on its way, so each reader begins by asking where the log ends.
    let events: RunEvent[] = [];
    if (shared.readers === 1) events = await fetch(id, shared, after);
    else feed.advance(await headOf(id));
    let cursor = after;
    let limit = Infinity;
    while (!closed) {
      const last = events.at(-1);
      if (last) {
        yield events;
        if (last.type === 'ended') return;
        cursor = last.seq;
      }
      const { head } = feed;
      if (head && !head.ended && cursor >= head.lastSeq && shared.isStranded()) {
        if (cursor === head.lastSeq) yield [lostAfter(cursor, STORAGE_FULL)];
        return;
      }
      if (head && signal?.aborted) limit = Math.min(limit, head.lastSeq);
      if (cursor >= limit) return;
      events = feed.after(cursor);
      if (events.length > 0) continue;
      if (!head || cursor < head.lastSeq) events = await fetch(id, shared, cursor);
      else if (!head.ended) await feed.changed(signal);
      else if (cursor > after) events = [lostAfter(cursor)];
      else return;
    }
  }

  return {
    async *read(id, after, signal) {
      const shared = feeds.get(id) ?? openFeed(id);
      feeds.set(id, shared);
      shared.readers++;
      try {
        // A Redis whose memory is full takes no subscription, and touching makes up for it.
        await shared.listening.catch((error: unknown) => {
          if (!isStorageFull(error)) throw error;
        });
        yield* follow(id, shared, after, signal);
      } finally {
        if (--shared.readers === 0) shared.close();
      }
    },

    close() {
      closed = true;
      for (const shared of feeds.values()) {
        shared.close();
        shared.feed.reset();
      }
    },
  };
}
