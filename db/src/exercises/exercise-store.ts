import { eq } from 'drizzle-orm';
import type { Database } from '../postgres/connection';
import { exercises } from './schema';

export type StoredExercise = Omit<typeof exercises.$inferSelect, 'createdAt'>;

export interface ExerciseStore {
  create(exercise: StoredExercise): Promise<void>;
  find(id: string): Promise<StoredExercise | undefined>;
}

export function createExerciseStore(db: Database): ExerciseStore {
  return {
    async create(exercise) {
      await db.insert(exercises).values(exercise);
    },

    async find(id) {
      const [exercise] = await db.select().from(exercises).where(eq(exercises.id, id));
      return exercise;
    },
  };
}
