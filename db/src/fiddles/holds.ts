import { and, eq, inArray, isNull, notExists, sql } from 'drizzle-orm';
import type { Transaction } from '../postgres/connection';
import { insertRun, type PackedLog } from '../runs/run-archive';
import { runs } from '../runs/schema';
import { fiddles, links, recordings } from './schema';

// Each function here is called with the fiddle's row locked.

export interface NewRecording {
  id: string;
  /** It holds more than the fiddle gives, such as sent events, so the bare link never shows it. */
  personal: boolean;
  /** Absent if the run is in Postgres already. */
  log?: PackedLog;
}

/** Someone's reason why a fiddle, and perhaps a recording, must stay. */
export interface Hold {
  /** Of the token that can let go again. Without one, the hold is for good. */
  tokenHash: string | null;
  recording?: NewRecording | undefined;
}

interface HeldFiddle {
  shortCode: string;
  digest: string;
  /** Nobody has saved it before. */
  isNew: boolean;
}

/** The bare link of whoever shared the fiddle without a run must never come to show one. */
async function mayList(
  transaction: Transaction,
  { shortCode, isNew }: HeldFiddle,
  tokenHash: string | null,
): Promise<boolean> {
  if (isNew || tokenHash !== null) return isNew;
  const withoutRun = and(eq(links.shortCode, shortCode), isNull(links.runId));
  return (await transaction.$count(links, withoutRun)) === 0;
}

export async function addHold(
  transaction: Transaction,
  fiddle: HeldFiddle,
  { tokenHash, recording }: Hold,
): Promise<void> {
  const { shortCode, digest } = fiddle;
  const permanent = tokenHash === null;
  if (recording) {
    const { id, personal, log } = recording;
    const record = { id, tokenHash: null, roomId: null, private: false, resultKey: null };
    if (log) await insertRun(transaction, { ...record, fiddleDigest: digest }, log);
    const listed = !personal && (await mayList(transaction, fiddle, tokenHash));
    await transaction
      .insert(recordings)
      .values({ shortCode, runId: id, listed, permanent })
      .onConflictDoUpdate({
        target: recordings.runId,
        set: { permanent: sql`${recordings.permanent} or excluded.permanent` },
      });
  }
  if (permanent) {
    await transaction
      .update(fiddles)
      .set({ permanent })
      .where(and(eq(fiddles.shortCode, shortCode), eq(fiddles.permanent, false)));
    return;
  }
  const same = and(
    eq(links.shortCode, shortCode),
    eq(links.tokenHash, tokenHash),
    recording ? eq(links.runId, recording.id) : isNull(links.runId),
  );
  if ((await transaction.$count(links, same)) === 0)
    await transaction.insert(links).values({ shortCode, tokenHash, runId: recording?.id });
}

/** Deletes the token's links, and the recordings that only they needed. False if it had none. */
export async function dropHolds(
  transaction: Transaction,
  shortCode: string,
  tokenHash: string,
): Promise<boolean> {
  const dropped = await transaction
    .delete(links)
    .where(and(eq(links.shortCode, shortCode), eq(links.tokenHash, tokenHash)))
    .returning({ runId: links.runId });
  if (dropped.length === 0) return false;
  const linked = transaction.select().from(links).where(eq(links.runId, recordings.runId));
  const unneeded = await transaction
    .delete(recordings)
    .where(
      and(eq(recordings.shortCode, shortCode), eq(recordings.permanent, false), notExists(linked)),
    )
    .returning({ id: recordings.runId });
  const ids = unneeded.map(({ id }) => id);
  await transaction.delete(runs).where(inArray(runs.id, ids));
  return true;
}
