import type { LessonFile } from '@streamfiddle/teaching/lessons';
import { readdir, readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

export interface CourseFile extends LessonFile {
  /** The file's name without its number. Links and remembered progress depend on it. */
  id: string;
}

export function courseFolder(): string {
  const manifest = createRequire(import.meta.url).resolve('@streamfiddle/course/package.json');
  return join(dirname(manifest), 'lessons');
}

/** The built-in lessons, in the order in which they are taken. */
export async function readCourse(): Promise<CourseFile[]> {
  const folder = courseFolder();
  const files = (await readdir(folder)).filter((file) => file.endsWith('.md')).sort();
  return Promise.all(
    files.map(async (file) => ({
      id: file.replace(/^\d+-|\.md$/g, ''),
      file,
      markdown: await readFile(join(folder, file), 'utf8'),
    })),
  );
}
