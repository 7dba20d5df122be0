import type { Lesson } from './lesson';

/** Pages take over the tables above them, so a lesson can be sixty times its file. */
export const MAX_UNFOLDED_CHARACTERS = 10_000_000;

/** What one more value costs, whatever its length. */
const VALUE_CHARACTERS = 10;

/** About the length of its JSON. */
export function unfoldedLength(lesson: Lesson): number {
  function lengthOf(value: unknown): number {
    if (typeof value === 'string') return VALUE_CHARACTERS + value.length;
    if (typeof value !== 'object' || value === null) return VALUE_CHARACTERS;
    return Object.entries(value).reduce((sum, [key, each]) => sum + key.length + lengthOf(each), 0);
  }
  return lengthOf(lesson);
}
