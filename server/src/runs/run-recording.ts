import type { RunEvent } from '@streamfiddle/core/runs';
import type { RunArchive, RunInfo } from '@streamfiddle/db/runs';
import { newId } from '../http/tokens';
import type { RunReader } from './run-reader';

/** The events that close the recording of a run which went on. */
function cutOff({ seq, at }: Pick<RunEvent, 'seq' | 'at'>): RunEvent[] {
  const message = 'This recording ends where it was shared; the run was still going.';
  return [
    { seq: seq + 1, at, type: 'notice', notice: { message } },
    {
      seq: seq + 2,
      at,
      type: 'ended',
      status: 'stopped',
      stopReason: 'user',
      error: null,
      elapsedMs: at,
      repeatable: false,
    },
  ];
}

async function* logSoFar(id: string, reader: RunReader): AsyncGenerator<string[]> {
  const asLines = (events: RunEvent[]): string[] => events.map((event) => JSON.stringify(event));
  let last: RunEvent | undefined;
  for await (const events of reader.read(id, 0, AbortSignal.abort())) {
    last = events.at(-1);
    yield asLines(events);
  }
  if (last?.type !== 'ended') yield asLines(cutOff(last ?? { seq: 0, at: 0 }));
}

/** Makes sure that Postgres holds the run's log so far, and answers the id that it is under. */
export async function recordRun(
  run: RunInfo,
  reader: RunReader,
  archive: RunArchive,
): Promise<string> {
  if (run.ended) {
    await archive.store(run.id);
    return run.id;
  }
  const id = newId();
  await archive.write(
    {
      id,
      tokenHash: null,
      roomId: null,
      private: false,
      fiddleDigest: run.fiddleDigest,
      resultKey: null,
    },
    logSoFar(run.id, reader),
  );
  return id;
}
