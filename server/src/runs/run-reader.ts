import type { RunEvent } from '@streamfiddle/core/runs';
import { WORKER_LOST, type RunArchive, type RunLogs } from '@streamfiddle/db/runs';
import { repeat } from '@streamfiddle/db/timers';
import type { Logger } from 'pino';
import { RunFeed } from './run-feed';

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
  listening: Promise<unknown>;
  close(): void;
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
  let closed = false;

  function openFeed(id: string): SharedFeed {
    const feed = new RunFeed();
    const listening = logs.listen(id, {
      appended: (lines) => feed.append(lines),
      resumed: () => feed.advance(undefined),
    });
    // Besides keeping the run alive, this makes up for any announcement that was lost.
    const touching = repeat(
      touchMs,
      async () => ((feed.head?.ended ?? false) ? undefined : feed.advance(await logs.touch(id))),
      (err) => logger.warn({ err, runId: id }, 'run not marked as watched'),
    );
    return {
      feed,
      readers: 0,
      listening,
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

  async function fetch(id: string, feed: RunFeed, after: number): Promise<RunEvent[]> {
    const page = (await logs.page(id, after)) ?? (await archive.page(id, after));
    // Redis was emptied under the run. Its viewers are still owed an end.
    if (!page) return [{ seq: after + 1, at: 0, type: 'ended', elapsedMs: 0, ...WORKER_LOST }];
    feed.advance(page);
    return page.lines.map((line) => JSON.parse(line) as RunEvent);
  }

  async function* follow(
    id: string,
    feed: RunFeed,
    after: number,
    signal?: AbortSignal,
  ): AsyncGenerator<RunEvent[]> {
    // What the feed knew before it was listening may be behind, so each reader asks once.
    let events = await fetch(id, feed, after);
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
      if (head && signal?.aborted) limit = Math.min(limit, head.lastSeq);
      if (cursor >= limit) return;
      events = feed.after(cursor);
      if (events.length > 0) continue;
      if (!head || cursor < head.lastSeq) {
        events = await fetch(id, feed, cursor);
        // A rolling log may have dropped all that lay between.
        if (events.length === 0 && head) cursor = Math.max(cursor, head.lastSeq);
      } else if (head.ended) return;
      else await feed.changed(signal);
    }
  }

  return {
    async *read(id, after, signal) {
      const shared = feeds.get(id) ?? openFeed(id);
      feeds.set(id, shared);
      shared.readers++;
      try {
        await shared.listening;
        yield* follow(id, shared.feed, after, signal);
      } finally {
        if (--shared.readers === 0) shared.close();
      }
    },

    close() {
      closed = true;
      for (const shared of feeds.values()) {
        shared.close();
        shared.feed.advance(undefined);
      }
    },
  };
}
