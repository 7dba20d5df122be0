import { eq } from 'drizzle-orm';
import type { Database } from '../postgres/connection';
import { lessons } from './schema';

export type StoredLesson = Omit<typeof lessons.$inferSelect, 'createdAt'>;

export interface LessonStore {
  create(lesson: StoredLesson): Promise<void>;
  find(id: string): Promise<StoredLesson | undefined>;
}

export function createLessonStore(db: Database): LessonStore {
  return {
    async create(lesson) {
      await db.insert(lessons).values(lesson);
    },

    async find(id) {
      const [lesson] = await db.select().from(lessons).where(eq(lessons.id, id));
      return lesson;
    },
  };
}
