import type { ClassState, StoredWorkshop } from '@streamfiddle/db/workshops';
import {
  normalizeCode,
  pageKey,
  WORKSHOP_CODE_LENGTH,
  type LessonChoice,
  type Steering,
} from '@streamfiddle/teaching/workshops';
import { notFound, Refusal } from '../http/refusal';
import { hashToken, newId, newToken } from '../http/tokens';
import type { ShelvedLesson } from '../lessons/library';
import { openWork } from './pads';
import { findClassPage } from './pages';
import type { WorkshopParts } from './parts';
import { votingAfter } from './votes';

const MAX_LESSONS = 100;

function firstPage({ id, pages }: ShelvedLesson): string {
  return pageKey(id, pages[0]?.id ?? '');
}

function including(list: string[], item: string | undefined): string[] {
  return item === undefined || list.includes(item) ? list : [...list, item];
}

export async function startWorkshop(
  { library, workshops }: WorkshopParts,
  choice: LessonChoice,
): Promise<{ code: string; token: string }> {
  const lesson = await library.findToTeach(choice.lesson, choice.lessonToken);
  const state: ClassState = {
    lessonId: lesson.id,
    lessonIds: [lesson.id],
    page: firstPage(lesson),
    paced: true,
    projector: { show: 'invitation' },
    revealed: [],
    pushed: [],
  };
  const token = newToken();
  for (;;) {
    const code = normalizeCode(newId(WORKSHOP_CODE_LENGTH));
    if (await workshops.create({ code, tokenHash: hashToken(token), state }))
      return { code, token };
  }
}

async function chosenLesson(
  { library }: WorkshopParts,
  { lessonIds }: ClassState,
  { lesson, lessonToken }: Steering,
): Promise<ShelvedLesson | undefined> {
  if (lesson === undefined) return undefined;
  if (lessonIds.includes(lesson)) return library.find(lesson);
  if (lessonIds.length < MAX_LESSONS) return library.findToTeach(lesson, lessonToken);
  throw new Refusal(409, 'TOO_MANY', `A workshop can teach ${MAX_LESSONS} lessons.`);
}

export async function steer(
  parts: WorkshopParts,
  { code, state: known }: StoredWorkshop,
  steering: Steering,
): Promise<void> {
  const { paced, projector, reveal, conceal } = steering;
  const lesson = await chosenLesson(parts, known, steering);
  const page = steering.page ?? (lesson && firstPage(lesson));
  const planned = { ...known, lessonIds: including(known.lessonIds, lesson?.id) };
  for (const key of [page, reveal]) {
    if (key !== undefined) await findClassPage(parts.library, planned, key);
  }
  if (projector?.show === 'pad') {
    const learners = await parts.learners.list(code);
    if (!learners.some(({ pad }) => pad === projector.pad)) throw notFound('pad');
    await openWork(parts, { code, state: planned }, projector.pad, projector.page);
  }

  const votes = paced === false ? await parts.learners.votes(code) : [];
  const hasVotes = (key: string): boolean => votes.some((vote) => vote.page === key);
  await parts.workshops.change(code, (state) => {
    const next: ClassState = {
      ...state,
      lessonId: lesson?.id ?? state.lessonId,
      lessonIds: including(state.lessonIds, lesson?.id),
      page: page ?? state.page,
      paced: paced ?? state.paced,
      // Turning the page is the sign that the class has begun, or is done with someone's pad.
      projector: projector ?? (page === undefined ? state.projector : { show: 'page' }),
      revealed: including(state.revealed, reveal).filter((key) => key !== conceal),
    };
    return { ...next, ...votingAfter(state, next, hasVotes) };
  });
  parts.news.tell(code, 'everyone');
}
