import { shortenedDataSets } from '@streamfiddle/teaching/exercises';
import type { Fiddle } from '@streamfiddle/core/fiddles';
import { publishFiddle, type PublishedFiddle } from '@streamfiddle/table-data/publishing';
import { readLesson, readStoredLesson, renderProse } from '@streamfiddle/teaching/lessons';
import { readFile } from '../imports/file-reader';
import { locateSecrets, withoutSecrets } from '../secrets/search-tasks';

/** Work that can take seconds. What goes in and comes out must survive a structured clone. */
export const TASKS = {
  readFile,
  readLesson,
  readStoredLesson,
  renderProse: (texts: string[]): string[] => texts.map((text) => renderProse(text)),
  shortenedDataSets,
  locateSecrets,
  withoutSecrets,
  publish: ([fiddle, keepSecrets]: [Fiddle, boolean]): PublishedFiddle =>
    publishFiddle(fiddle, { keepSecrets }),
};

export type TaskName = keyof typeof TASKS;
export type TaskInput<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>[0];
export type TaskResult<Name extends TaskName> = ReturnType<(typeof TASKS)[Name]>;
