import { isDeepStrictEqual } from 'node:util';
import type { Fiddle } from '@streamfiddle/core/fiddles';
import type { FiddleStore } from '@streamfiddle/db/fiddles';
import { notFound, Refusal } from '../http/refusal';
import { spell } from '../http/tokens';
import { findPublicRun } from '../runs/public-run';
import type { Runs } from '../runs/runs';
import { fiddleDigest } from './fiddle-digest';

/** Sixty bits: short enough to read out, and too many to find a fiddle by guessing. */
const SHORT_CODE_LENGTH = 12;
const NAME = /^[\w-]{1,64}$/;

export interface SavedFiddle extends Fiddle {
  shortCode: string;
  runId?: string;
}

export interface Fiddles {
  /** With a run, the answer names its recording, which for a run still going has an id of its own. */
  save(fiddle: Fiddle, runId?: string): Promise<SavedFiddle>;
  /** With the recording asked for, or else the first that was saved. */
  read(shortCode: string, runId?: string): Promise<SavedFiddle>;
}

function takenDown(): Refusal {
  return new Refusal(410, 'TAKEN_DOWN', "This site's operator has taken that fiddle down.");
}

/** The shortest start of the digest that names this fiddle and no other. */
export async function claimShortCode(
  store: FiddleStore,
  digest: string,
  fiddle: Fiddle,
): Promise<string> {
  const spelt = spell(Buffer.from(digest, 'hex'));
  for (let length = SHORT_CODE_LENGTH; length <= spelt.length; length++) {
    const shortCode = spelt.slice(0, length);
    const stored = await store.claim(shortCode, digest, fiddle);
    if (stored.content === null && stored.digest === digest) throw takenDown();
    if (isDeepStrictEqual(stored.content, fiddle)) return shortCode;
  }
  throw new Error(`Every code for digest ${digest} names another fiddle.`);
}

export function createFiddles(store: FiddleStore, runs: Runs): Fiddles {
  return {
    async save(fiddle, runId) {
      const digest = fiddleDigest(fiddle);
      const run = runId === undefined ? undefined : await findPublicRun(runs, runId);
      if (run && run.fiddleDigest !== digest) {
        throw new Refusal(
          400,
          'NOT_ITS_RUN',
          'That run is of a different fiddle. Run this one, or save it without a run.',
        );
      }
      const shortCode = await claimShortCode(store, digest, fiddle);
      if (!run) return { shortCode, ...fiddle };
      const recordingId = await runs.record(run);
      await store.addRecording(shortCode, recordingId);
      return { shortCode, ...fiddle, runId: recordingId };
    },

    async read(shortCode, runId) {
      const stored = NAME.test(shortCode) ? await store.find(shortCode) : undefined;
      if (!stored) throw notFound('fiddle');
      if (!stored.content) throw takenDown();
      const named = runId === undefined || NAME.test(runId);
      const recordingId = named ? await store.findRecording(shortCode, runId) : undefined;
      if (runId !== undefined && recordingId === undefined)
        throw notFound('recording of this fiddle');
      return { shortCode, ...stored.content, runId: recordingId };
    },
  };
}
