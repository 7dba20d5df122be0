import {
  NO_RUN,
  plainFiddle,
  type Fiddle,
  type Link,
  type LinkRequest,
  type Withdrawal,
} from '@streamfiddle/core/fiddles';
import type { FiddleStore, Hold, NewRecording } from '@streamfiddle/db/fiddles';
import type { PublishedFiddle } from '@streamfiddle/table-data/publishing';
import { notAllowed, notFound, Refusal } from '../http/refusal';
import { hashToken, spell } from '../http/tokens';
import type { Runs } from '../runs/runs';
import type { SecretSearch } from '../secrets/secret-search';
import { fiddleDigest } from './fiddle-digest';
import { findRunOf, publishedRecording, wholeRecording } from './recordings';

/** Sixty bits: short enough to read out, and too many to find a fiddle by guessing. */
const SHORT_CODE_LENGTH = 12;
const NAME = /^[\w-]{1,64}$/;

export interface SavedFiddle extends Fiddle {
  shortCode: string;
  runId?: string;
}

export interface Fiddles {
  /**
   * Saves the fiddle as it is, for good. With a run, the answer names its recording, which for a run
   * still going has an id of its own.
   */
  save(fiddle: Fiddle, runId?: string): Promise<SavedFiddle>;
  /** Saves the fiddle and its run, masked and without unused data, until the token takes them down. */
  share(request: LinkRequest, token: string): Promise<Link>;
  /** Takes down all of this token's links to the fiddle, and nobody else's. */
  withdraw(shortCode: string, token: string | undefined): Promise<Withdrawal>;
  /** With the recording asked for, or else the one that the bare link shows. */
  read(shortCode: string, run?: string): Promise<SavedFiddle>;
}

function takenDown(byOperator: boolean): Refusal {
  const who = byOperator ? "This site's operator" : 'Whoever shared it';
  return new Refusal(410, 'TAKEN_DOWN', `${who} has taken that fiddle down.`);
}

/** The shortest start of the digest that names this fiddle and no other. */
export async function claimShortCode(
  store: FiddleStore,
  digest: string,
  fiddle: Fiddle,
  hold: Hold = { tokenHash: null },
): Promise<string> {
  const spelt = spell(Buffer.from(digest, 'hex'));
  for (let length = SHORT_CODE_LENGTH; length <= spelt.length; length++) {
    const shortCode = spelt.slice(0, length);
    const claim = await store.claim(shortCode, digest, fiddle, hold);
    if (claim === 'taken-down') throw takenDown(true);
    if (claim === 'held') return shortCode;
  }
  throw new Error(`Every code for digest ${digest} names another fiddle.`);
}

export function createFiddles(store: FiddleStore, runs: Runs, search: SecretSearch): Fiddles {
  async function recordingFor(
    original: Fiddle,
    { runId, seq, keepSecrets }: { runId: string; seq: number | undefined; keepSecrets: boolean },
    published: PublishedFiddle,
  ): Promise<NewRecording> {
    const run = await findRunOf(runs, original, runId);
    // Someone who passes a link on gets the same link.
    const { masked, maskedInMessages, leftOut } = published;
    const unchanged = masked.length + maskedInMessages.length + leftOut.length === 0;
    if (unchanged && (await store.isRecording(run.id))) return { id: run.id, personal: true };
    return publishedRecording(runs, { run, seq, original, keepSecrets }, published);
  }

  return {
    async save(given, runId) {
      const fiddle = plainFiddle(given);
      const run = runId === undefined ? undefined : await findRunOf(runs, fiddle, runId);
      const recording = run && (await wholeRecording(runs, run));
      const hold = { tokenHash: null, recording };
      const shortCode = await claimShortCode(store, fiddleDigest(fiddle), fiddle, hold);
      return { shortCode, ...fiddle, runId: recording?.id };
    },

    async share({ runId, seq, keepSecrets, ...original }, token) {
      const published = await search.publish(original, keepSecrets);
      const { fiddle } = published;
      const recording = runId
        ? await recordingFor(original, { runId, seq, keepSecrets }, published)
        : undefined;
      const hold = { tokenHash: hashToken(token), recording };
      const shortCode = await claimShortCode(store, fiddleDigest(fiddle), fiddle, hold);
      const isBare = (await store.findRecording(shortCode)) === recording?.id;
      const run = isBare ? null : (recording?.id ?? NO_RUN);
      return { shortCode, run, runId: recording?.id, token };
    },

    async withdraw(shortCode, token) {
      const message = 'Only the token that made a link can take it down.';
      if (token === undefined) throw notAllowed(token, message);
      const outcome = NAME.test(shortCode)
        ? await store.withdraw(shortCode, hashToken(token))
        : undefined;
      if (outcome === undefined) throw notFound('fiddle');
      if (outcome === 'not-maker') throw notAllowed(token, message);
      return { gone: outcome === 'gone' };
    },

    async read(shortCode, run) {
      const stored = NAME.test(shortCode) ? await store.find(shortCode) : undefined;
      if (!stored) throw notFound('fiddle');
      if (!stored.content) throw takenDown(stored.permanent);
      if (run === NO_RUN) return { shortCode, ...stored.content };
      const named = run === undefined || NAME.test(run);
      const runId = named ? await store.findRecording(shortCode, run) : undefined;
      if (run !== undefined && runId === undefined) throw notFound('recording of this fiddle');
      return { shortCode, ...stored.content, runId };
    },
  };
}
