import type { Fiddle } from '@streamfiddle/core/fiddles';
import type { ClassState, StoredWorkshop } from '@streamfiddle/db/workshops';
import {
  normalizeCode,
  pageKey,
  WORKSHOP_CODE_LENGTH,
  type LessonChoice,
  type Steering,
} from '@streamfiddle/teaching/workshops';
import { assertFiddleFits } from '../fiddles/fiddle-size';
import { notFound, Refusal } from '../http/refusal';
import { hashToken, newId, newToken } from '../http/tokens';
import type { ShelvedLesson } from '../lessons/library';
import { openWork } from './pads';
import { findClassPage, pushedKey } from './pages';
import type { WorkshopParts } from './parts';

const MAX_PUSHED = 100;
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

  await parts.workshops.change(code, (state) => ({
    ...state,
    lessonId: lesson?.id ?? state.lessonId,
    lessonIds: including(state.lessonIds, lesson?.id),
    page: page ?? state.page,
    paced: paced ?? state.paced,
    // Turning the page is the sign that the class has begun, or is done with someone's pad.
    projector: projector ?? (page === undefined ? state.projector : { show: 'page' }),
    revealed: including(state.revealed, reveal).filter((key) => key !== conceal),
  }));
  parts.news.tell(code, 'everyone');
}

/** The fiddle becomes a page of its own, so nobody's work is written over. */
export async function pushFiddle(
  { workshops, news, limits }: WorkshopParts,
  code: string,
  fiddle: Fiddle,
  title: string | undefined,
): Promise<string> {
  assertFiddleFits(fiddle, limits);
  const { page } = await workshops.push(code, fiddle, (state) => {
    const number = state.pushed.length + 1;
    if (number > MAX_PUSHED) {
      throw new Refusal(409, 'TOO_MANY', `A workshop can have ${MAX_PUSHED} pushed fiddles.`);
    }
    const pushed = [
      ...state.pushed,
      { title: title ?? `From the trainer (${number})`, after: state.page },
    ];
    return { ...state, pushed, page: pushedKey(number), projector: { show: 'page' } };
  });
  news.tell(code, 'everyone');
  return page;
}
