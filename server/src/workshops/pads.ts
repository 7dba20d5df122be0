import type { Fiddle } from '@streamfiddle/core/fiddles';
import type { StoredWork, StoredWorkshop } from '@streamfiddle/db/workshops';
import type { Attempt, Verdict } from '@streamfiddle/teaching/exercises';
import { TRAINER_PAD } from '@streamfiddle/teaching/workshops';
import type { Caller } from '../exercises/private-runs';
import { notFound } from '../http/refusal';
import { gradePage } from '../lessons/routes';
import { isTrainer } from './pad-access';
import { findClassPage } from './pages';
import type { WorkshopParts } from './parts';
import type { Seat } from './seats';

/** Following a run keeps it alive, and most errors come in its first moments. */
const FOLLOW_RUN_MS = 30_000;
const TROUBLE_CHARACTERS = 400;

interface RoomRun {
  roomId: string;
  runId: string;
  /** Who pressed Run. */
  member: string;
}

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
  beforeStoring?: (fiddle: Fiddle) => void,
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
  beforeStoring?.(fiddle);
  const { id } = await parts.rooms.create(fiddle, callerOf(code, pad));
  const work = await parts.work.begin({ ...place, roomId: id });
  parts.news.tell(code, pad === TRAINER_PAD && key === state.page ? 'everyone' : []);
  return work;
}

/** Those whom a check or a run in the pad counts for. */
async function peopleIn(
  { learners }: WorkshopParts,
  { code, pad }: Pick<StoredWork, 'code' | 'pad'>,
): Promise<{ id: string; name: string }[]> {
  if (pad === TRAINER_PAD) return [{ id: TRAINER_PAD, name: 'Trainer' }];
  return (await learners.list(code)).filter((learner) => learner.pad === pad);
}

/** Checks an answer. The verdict counts for those who were in the pad when it was sent. */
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
  const people = await peopleIn(parts, work);
  const verdict = await gradePage(parts.grader, page, attempt, caller);

  const kind = verdict.error ? 'error' : 'wrong';
  const message = verdict.failedHidden
    ? 'Right on the visible data, wrong on the hidden data.'
    : verdict.message.slice(0, TROUBLE_CHARACTERS);
  const schema = page.exercise.editableSchema ? attempt.schema : undefined;
  const answer = [schema, attempt.query].filter(Boolean).join('\n\n');
  const failure = verdict.passed ? null : ({ kind, message } as const);
  await parts.records.recordCheck(work, { answer, failure, people });
  parts.news.tell(workshop.code, verdict.passed ? people.map(({ id }) => id) : []);
  return verdict;
}

/**
 * Puts the errors of learners' runs on the board too. It also keeps each pad to one run at a time, so
 * that the runs left open on earlier pages do not fill the workers.
 */
export function followPadRuns(parts: WorkshopParts): () => void {
  const { rooms, runs, work, records, news, logger } = parts;
  const following = new Set<AbortController>();

  async function follow({ roomId, runId, member }: RoomRun, signal: AbortSignal): Promise<void> {
    const place = await work.findByRoom(roomId);
    if (!place) return;
    const earlier = await work.startRun(place, runId);
    await Promise.all(earlier.filter((id) => id !== runId).map((id) => runs.stop(id)));
    if (isTrainer(member)) return;
    const people = (await peopleIn(parts, place)).map(({ id }) => id);

    // A run that stays open has no end to wait for. A started job shows that its SQL is sound.
    let shown: string | null | undefined;
    for await (const events of runs.read(runId, 0, signal)) {
      const last = events.findLast(({ type }) => type === 'job' || type === 'ended');
      const error = last?.type === 'ended' ? last.error : null;
      const message = error?.message.slice(0, TROUBLE_CHARACTERS) ?? null;
      if (!last || message === shown) continue;
      shown = message;
      if ((await work.find(place))?.runId !== runId) return;
      await records.recordRun(place, people, message);
      news.tell(place.code, []);
    }
  }

  rooms.onRun((run) => {
    const follower = new AbortController();
    const timer = setTimeout(() => follower.abort(), FOLLOW_RUN_MS);
    following.add(follower);
    follow(run, follower.signal)
      .catch((err: unknown) => {
        if (!follower.signal.aborted)
          logger.warn({ err, runId: run.runId }, 'run not put on the board');
      })
      .finally(() => {
        clearTimeout(timer);
        following.delete(follower);
      });
  });
  return () => following.forEach((follower) => follower.abort());
}
