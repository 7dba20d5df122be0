import { createHash } from 'node:crypto';
import { setTimeout as delay } from 'node:timers/promises';
import type { RunEvent, RunEventBody, RunRequest } from '@streamfiddle/core/runs';
import type { OpenRuns, RunArchive } from '@streamfiddle/db/runs';
import type { WorkerEntry } from '@streamfiddle/db/workers';
import type { RunReader } from './run-reader';

/** A longer log is quicker to make again than to copy in one step. */
const COPIED_BYTES = 4 * 1024 * 1024;
/** Runs do not need Postgres to start, so they do not wait long for it. */
const LOOKUP_MS = 1000;

/**
 * Names all that a result depends on, or is null where it is not worth looking for one. A worker's
 * id stands for its code, settings and limits, none of which can change without a restart.
 */
export function resultKey(
  request: RunRequest,
  digest: string,
  workers: readonly WorkerEntry[],
): string | null {
  if (request.keepOpen || workers.length === 0) return null;
  const engines = workers.map(({ id, flinkVersion }) => `${id} ${flinkVersion}`).sort();
  const { limits, trace = false, explain = false, strict = false, selection, part } = request;
  const options = [limits?.rows, limits?.seconds, trace, explain, strict, selection, part];
  const parts = [digest, ...options, request.realTopics, engines];
  return createHash('sha256').update(JSON.stringify(parts)).digest('base64url');
}

/** Answers runs from the logs of identical ones. */
export interface StoredResults {
  find(key: string): Promise<string | undefined>;
  /**
   * Waits for the source to end and copies its log. False if its result is not repeatable, it has
   * not ended when the signal aborts, or the run has stopped waiting in the queue.
   */
  copy(sourceId: string, runId: string, signal: AbortSignal): Promise<boolean>;
}

function copyOf({ seq, at, ...body }: RunEvent): RunEventBody {
  return body.type === 'started' ? { ...body, cached: true } : body;
}

export function createStoredResults(
  reader: RunReader,
  openRuns: OpenRuns,
  archive: RunArchive,
): StoredResults {
  return {
    find: (key) =>
      Promise.race([
        archive.findResult(key).catch(() => undefined),
        delay(LOOKUP_MS, undefined, { ref: false }),
      ]),

    async copy(sourceId, runId, signal) {
      const bodies: RunEventBody[] = [];
      let bytes = 0;
      for await (const events of reader.read(sourceId, 0, signal)) {
        bytes += JSON.stringify(events).length;
        if (bytes > COPIED_BYTES) return false;
        for (const event of events) {
          if (event.type === 'restarted') return false;
          if (event.type === 'ended') {
            const { status, stopReason, error, repeatable } = event;
            return (
              repeatable &&
              openRuns.answer(runId, bodies, { status, stopReason, error, repeatable })
            );
          }
          if (event.type !== 'queued') bodies.push(copyOf(event));
        }
      }
      return false;
    },
  };
}
