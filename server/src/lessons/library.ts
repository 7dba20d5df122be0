import type { CourseFile } from '@streamfiddle/course';
import type { LessonStore } from '@streamfiddle/db/lessons';
import {
  describeProblem,
  outlineLesson,
  readLesson,
  readStoredLesson,
  type Lesson,
  type LessonFile,
  type LessonOutline,
  type Page,
} from '@streamfiddle/teaching/lessons';
import { notAllowed, notFound, Refusal } from '../http/refusal';
import { hashToken, matchesHash, newId, newToken } from '../http/tokens';

const IMPORTED_ID = /^[a-z\d]{1,64}$/;
/** Imported lessons kept in memory once read. They never change. */
const LESSONS_KEPT = 32;
const PROBLEMS_NAMED = 5;

export interface ShelvedLesson extends Lesson {
  id: string;
  markdown: string;
  /** Null for a built-in lesson, which anyone may teach. */
  tokenHash: string | null;
}

/** The built-in course, and the lessons that trainers have imported. */
export interface Library {
  readonly course: LessonOutline[];
  /** These throw a Refusal. */
  find(id: string): Promise<ShelvedLesson>;
  /** Teaching a lesson shows its solutions, so an imported one needs its token. */
  findToTeach(id: string, token: string | undefined): Promise<ShelvedLesson>;
  add(file: LessonFile): Promise<{ id: string; token: string; title: string }>;
}

function readOrRefuse(file: LessonFile, read = readLesson): Lesson {
  const { lesson, problems } = read(file);
  if (lesson) return lesson;
  const named = problems.slice(0, PROBLEMS_NAMED).map(describeProblem);
  throw new Refusal(400, 'BAD_LESSON', named.join('\n'));
}

export function findPage<Kind extends Page['kind']>(
  lesson: Lesson,
  pageId: string,
  kind: Kind,
): Extract<Page, { kind: Kind }> {
  const page = lesson.pages.find(({ id }) => id === pageId);
  if (page?.kind !== kind) throw notFound(kind);
  return page as Extract<Page, { kind: Kind }>;
}

export function createLibrary(store: LessonStore, course: CourseFile[]): Library {
  const builtIn = course.map((file): ShelvedLesson => ({
    ...readOrRefuse(file),
    ...file,
    tokenHash: null,
  }));
  const recent = new Map<string, ShelvedLesson>();

  async function load(id: string): Promise<ShelvedLesson> {
    const stored = IMPORTED_ID.test(id) ? await store.find(id) : undefined;
    if (!stored) throw notFound('lesson');
    return {
      ...readOrRefuse({ markdown: stored.markdown, file: id }, readStoredLesson),
      ...stored,
    };
  }

  const find: Library['find'] = async (id) => {
    const own = builtIn.find((lesson) => lesson.id === id);
    if (own) return own;
    const lesson = recent.get(id) ?? (await load(id));
    recent.delete(id);
    recent.set(id, lesson);
    const [oldest] = recent.keys();
    if (recent.size > LESSONS_KEPT && oldest) recent.delete(oldest);
    return lesson;
  };

  return {
    course: builtIn.map((lesson) => outlineLesson(lesson.id, lesson)),
    find,

    async findToTeach(id, token) {
      const lesson = await find(id);
      if (lesson.tokenHash === null) return lesson;
      if (matchesHash(token, lesson.tokenHash)) return lesson;
      throw notAllowed(token, 'This needs the token that was given when the lesson was imported.');
    },

    async add(file) {
      const { title } = readOrRefuse(file);
      const [id, token] = [newId(), newToken()];
      await store.create({ id, tokenHash: hashToken(token), markdown: file.markdown });
      return { id, token, title };
    },
  };
}
