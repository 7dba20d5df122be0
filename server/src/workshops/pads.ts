import type { StoredWork, StoredWorkshop } from '@streamfiddle/db/workshops';
import type { Attempt, Verdict } from '@streamfiddle/teaching/exercises';
import { TRAINER_PAD } from '@streamfiddle/teaching/workshops';
import type { Caller } from '../exercises/private-runs';
import { notFound } from '../http/refusal';
import { gradePage } from '../lessons/routes';
import { idsInPads } from './news';
import { findClassPage } from './pages';
import type { WorkshopParts } from './parts';
import type { Seat } from './seats';

/** Following a run keeps it alive, and most errors come in its first moments. */
const FOLLOW_RUN_MS = 30_000;
const TROUBLE_CHARACTERS = 400;

/** A pad takes one turn in the queue, whoever presses Run in it and on whichever page. */
export function callerOf(code: string, pad: string): Required<Pick<Caller, 'owner' | 'priority'>> {
  return { owner: `workshop/${code}/${pad}`, priority: pad === TRAINER_PAD ? 'first' : 'normal' };
}

/** A pad's work on one page. Its room is made, from the page's fiddle, when it is first opened. */
export async function openWork(
  parts: WorkshopParts,
  { code, state }: Pick<StoredWorkshop, 'code' | 'state'>,
  pad: string,
  key: string,
): Promise<StoredWork> {
  const page = await findClassPage(parts.library, state, key);
  const place = { code, pad, page: key };
  const begun = await parts.work.find(place);
  if (begun) return begun;

  const fiddle =
    page.kind === 'pushed'
      ? await parts.workshops.pushedFiddle(code, page.number)
      : page.kind !== 'text' && page.fiddle;
  if (!fiddle) throw notFound('fiddle on that page');
  const { id } = await parts.rooms.create(fiddle, callerOf(code, pad));
  const work = await parts.work.begin({ ...place, roomId: id });
  parts.news.tell(code, pad === TRAINER_PAD && key === state.page ? 'everyone' : []);
  return work;
}

/** Checks an answer, and puts the verdict on the board. */
export async function submitAttempt(
  parts: WorkshopParts,
  { workshop, pad }: Seat,
  { page: key, ...attempt }: Attempt & { page: string },
  waiting: Pick<Caller, 'signal' | 'onPlace'>,
): Promise<Verdict> {
  const page = await findClassPage(parts.library, workshop.state, key);
  if (page.kind !== 'exercise') throw notFound('exercise');
  const caller = { ...callerOf(workshop.code, pad), ...waiting };
  const work = await openWork(parts, workshop, pad, key);
  const verdict = await gradePage(parts.grader, page, attempt, caller);

  const kind = verdict.error ? 'error' : 'wrong';
  const message = verdict.failedHidden
    ? 'Right on the visible data, wrong on the hidden data.'
    : verdict.message.slice(0, TROUBLE_CHARACTERS);
  const schema = page.exercise.editableSchema ? attempt.schema : undefined;
  const answer = [schema, attempt.query].filter(Boolean).join('\n\n');
  await parts.work.recordAttempt(work, answer, verdict.passed ? null : { kind, message });
  const learners = verdict.passed ? await parts.learners.list(workshop.code) : [];
  parts.news.tell(workshop.code, idsInPads(learners, pad));
  return verdict;
}

/**
 * Puts the errors of plain runs on the board too. It also keeps each pad to one run at a time, so
 * that the runs left open on earlier pages do not fill the workers.
 */
export function followPadRuns(parts: WorkshopParts): () => void {
  const { rooms, runs, work, news, logger } = parts;
  const following = new Set<AbortController>();

  async function follow(roomId: string, runId: string, signal: AbortSignal): Promise<void> {
    const place = await work.findByRoom(roomId);
    if (!place) return;
    const earlier = await work.startRun(place, runId);
    await Promise.all(earlier.filter((id) => id !== runId).map((id) => runs.stop(id)));

    // A run that stays open has no end to wait for. A started job shows that its SQL is sound.
    let shown = place.runError;
    for await (const events of runs.read(runId, 0, signal)) {
      const last = events.findLast(({ type }) => type === 'job' || type === 'ended');
      const error = last?.type === 'ended' ? last.error : null;
      const message = error?.message.slice(0, TROUBLE_CHARACTERS) ?? null;
      if (!last || message === shown) continue;
      shown = message;
      await work.settleRun(place, runId, message);
      news.tell(place.code, []);
    }
  }

  rooms.onRun(({ roomId, runId }) => {
    const follower = new AbortController();
    const timer = setTimeout(() => follower.abort(), FOLLOW_RUN_MS);
    following.add(follower);
    follow(roomId, runId, follower.signal)
      .catch((err: unknown) => {
        if (!follower.signal.aborted) logger.warn({ err, runId }, 'run not put on the board');
      })
      .finally(() => {
        clearTimeout(timer);
        following.delete(follower);
      });
  });
  return () => following.forEach((follower) => follower.abort());
}
