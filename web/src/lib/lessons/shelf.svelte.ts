import type { LessonFile } from '@streamfiddle/teaching/lessons';
import { api } from '$lib/api/client';
import { readStored, writeStored } from '$lib/ui/storage';

export interface OwnLesson {
  id: string;
  token: string;
  title: string;
}

const KEY = 'own-lessons';

/** The lessons that were imported in this browser, which alone holds their tokens. */
export class Shelf {
  lessons = $state.raw<OwnLesson[]>(readStored(KEY) ?? []);

  async import(file: LessonFile): Promise<OwnLesson> {
    const lesson = await api.post<OwnLesson>('/api/lessons', file);
    this.add(lesson);
    return lesson;
  }

  add(lesson: OwnLesson): void {
    this.#change((lessons) => [lesson, ...lessons]);
  }

  remove(id: string): void {
    this.#change((lessons) => lessons.filter((lesson) => lesson.id !== id));
  }

  #change(change: (lessons: OwnLesson[]) => OwnLesson[]): void {
    this.lessons = change(readStored(KEY) ?? this.lessons);
    writeStored(KEY, this.lessons);
  }
}
