import type { CourseFile } from '@streamfiddle/course';
import type { LessonStore } from '@streamfiddle/db/lessons';
import {
  describeProblem,
  outlineLesson,
  readLesson,
  unfoldedLength,
  type Lesson,
  type LessonFile,
  type LessonOutline,
  type LessonReading,
  type Page,
} from '@streamfiddle/teaching/lessons';
import { notAllowed, notFound, Refusal } from '../http/refusal';
import { hashToken, matchesHash, newId, newToken } from '../http/tokens';
import type { TaskLine } from '../threads/task-line';

const IMPORTED_ID = /^[a-z\d]{1,64}$/;
/** Imported lessons kept in memory once read. They never change. */
const LESSONS_KEPT = 32;
const CHARACTERS_KEPT = 64_000_000;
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
  /** Stores nothing. */
  read(file: LessonFile): Promise<LessonReading>;
  add(file: LessonFile): Promise<{ id: string; token: string; title: string }>;
}

function soundOrRefused({ lesson, problems }: LessonReading): Lesson {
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

export function createLibrary(store: LessonStore, course: CourseFile[], line: TaskLine): Library {
  const builtIn = course.map((file): ShelvedLesson => ({
    ...soundOrRefused(readLesson(file)),
    ...file,
    tokenHash: null,
  }));
  const recent = new Map<string, { lesson: ShelvedLesson; characters: number }>();
  /** A class opens its lesson all at once. */
  const loading = new Map<string, Promise<ShelvedLesson>>();

  const read: Library['read'] = (file) => line.run('readLesson', file, file.markdown.length);

  function keep(lesson: ShelvedLesson): void {
    recent.set(lesson.id, { lesson, characters: unfoldedLength(lesson) });
    let kept = [...recent.values()].reduce((sum, { characters }) => sum + characters, 0);
    for (const [id, { characters }] of recent) {
      if (id === lesson.id || (recent.size <= LESSONS_KEPT && kept <= CHARACTERS_KEPT)) return;
      recent.delete(id);
      kept -= characters;
    }
  }

  async function load(id: string): Promise<ShelvedLesson> {
    const stored = IMPORTED_ID.test(id) ? await store.find(id) : undefined;
    if (!stored) throw notFound('lesson');
    const { markdown } = stored;
    const reading = await line.run('readStoredLesson', { markdown, file: id }, markdown.length);
    const lesson = { ...soundOrRefused(reading), ...stored };
    keep(lesson);
    return lesson;
  }

  const find: Library['find'] = async (id) => {
    const own = builtIn.find((lesson) => lesson.id === id);
    if (own) return own;
    const kept = recent.get(id);
    if (kept) {
      recent.delete(id);
      recent.set(id, kept);
      return kept.lesson;
    }
    const lesson = loading.get(id) ?? load(id).finally(() => loading.delete(id));
    loading.set(id, lesson);
    return lesson;
  };

  return {
    course: builtIn.map((lesson) => outlineLesson(lesson.id, lesson)),
    find,
    read,

    async findToTeach(id, token) {
      const lesson = await find(id);
      if (lesson.tokenHash === null) return lesson;
      if (matchesHash(token, lesson.tokenHash)) return lesson;
      throw notAllowed(token, 'This needs the token that was given when the lesson was imported.');
    },

    async add(file) {
      const { title } = soundOrRefused(await read(file));
      const [id, token] = [newId(), newToken()];
      await store.create({ id, tokenHash: hashToken(token), markdown: file.markdown });
      return { id, token, title };
    },
  };
}
