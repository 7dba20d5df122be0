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

/**
 * A log as pages of lines to store, numbered afresh and with an end. `revise` gives the event to
 * keep in the place of each, or null.
 */
export async function* recordedLines(
  log: AsyncIterable<RunEvent[]>,
  upTo = Infinity,
  revise: (event: RunEvent) => RunEvent | null = (event) => event,
): AsyncGenerator<string[]> {
  const asLines = (events: RunEvent[]): string[] => events.map((event) => JSON.stringify(event));
  let last: RunEvent | undefined;
  for await (const events of log) {
    const before = last?.seq ?? 0;
    const kept = events
      .flatMap((event) => (event.seq <= upTo ? (revise(event) ?? []) : []))
      .map((event, index) => ({ ...event, seq: before + index + 1 }));
    last = kept.at(-1) ?? last;
    if (kept.length > 0) yield asLines(kept);
    if (events.some(({ seq }) => seq >= upTo)) break;
  }
  if (last?.type !== 'ended') yield asLines(cutOff(last ?? { seq: 0, at: 0 }));
}

/** Whether the event shows that the log holds more, or less, than anyone's run of the fiddle would. */
export function isPersonal(event: RunEvent): boolean {
  return (
    event.type === 'sent' ||
    event.type === 'selection' ||
    event.type === 'part' ||
    ('step' in event && event.step.sent) ||
    (event.type === 'notice' && event.notice.real === true)
  );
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
    recordedLines(reader.read(run.id, 0, AbortSignal.abort())),
  );
  return id;
}
