import { createHash } from 'node:crypto';
import type { Fiddle } from '@streamfiddle/core/fiddles';
import type { RunEvent } from '@streamfiddle/core/runs';
import type { NewRecording } from '@streamfiddle/db/fiddles';
import { packLog } from '@streamfiddle/db/runs';
import type { PublishedFiddle } from '@streamfiddle/table-data/publishing';
import { Refusal } from '../http/refusal';
import { spell } from '../http/tokens';
import { findPublicRun } from '../runs/public-run';
import { isPersonal, recordedLines } from '../runs/run-recording';
import type { RunInfo, Runs } from '../runs/runs';
import { fiddleDigest } from './fiddle-digest';
import { secretsOfRun } from './message-echoes';
import { publishedEvents } from './published-events';

const ID_LENGTH = 20;

export interface RecordingRequest {
  run: RunInfo;
  seq: number | undefined;
  original: Fiddle;
  keepSecrets: boolean;
}

export async function findRunOf(runs: Runs, fiddle: Fiddle, runId: string): Promise<RunInfo> {
  const run = await findPublicRun(runs, runId);
  if (run.fiddleDigest === fiddleDigest(fiddle)) return run;
  throw new Refusal(
    400,
    'NOT_ITS_RUN',
    'That run is of a different fiddle. Run this one, or save it without a run.',
  );
}

/** The run as it is: under its own id, if it has ended. */
export async function wholeRecording(runs: Runs, run: RunInfo): Promise<NewRecording> {
  const id = await runs.record(run);
  for await (const events of runs.read(id, 0, AbortSignal.abort())) {
    if (events.some(isPersonal)) return { id, personal: true };
  }
  return { id, personal: false };
}

/**
 * A copy of the run that holds only what is published. Its id does not lead to the run itself, and
 * is the same for the same request, so that asking twice records once.
 */
export async function publishedRecording(
  runs: Runs,
  { run, seq, original, keepSecrets }: RecordingRequest,
  published: PublishedFiddle,
): Promise<NewRecording> {
  const read = (): AsyncIterable<RunEvent[]> => runs.read(run.id, 0, AbortSignal.abort());
  const ofMessages = original.messages && !keepSecrets ? await secretsOfRun(published, read()) : [];
  const publish = publishedEvents(original, published, ofMessages);
  let personal = false;
  const log = await packLog(
    recordedLines(read(), seq, (event) => {
      personal ||= isPersonal(event);
      return publish(event);
    }),
  );
  const parts = [run.id, fiddleDigest(published.fiddle), log.lastSeq, log.lastLine];
  // Secrets that were only sent leave the fiddle as it is, so its digest does not tell of them.
  if (ofMessages.length > 0) parts.push('masked');
  const id = spell(createHash('sha256').update(JSON.stringify(parts)).digest()).slice(0, ID_LENGTH);
  return { id, personal, log };
}
