export const WORKSHOP_CODE_LENGTH = 6;
export const PAIR_CODE_LENGTH = 4;
export const MAX_LEARNERS = 200;
export const MAX_LEARNER_NAME = 40;

/** The name of the trainer's pad; a learner's is named by its pair code. */
export const TRAINER_PAD = 'trainer';
/** Stands in for a lesson's id in the keys of the fiddles that the trainer has pushed. */
export const PUSHED = 'pushed';

/** Codes are read out and typed on phones, so case, spaces and dashes do not count. */
export function normalizeCode(typed: string): string {
  return typed.toUpperCase().replace(/[^A-Z\d]/g, '');
}

/** What is wrong with a learner's name, in words for them; null if nothing is. */
export function nameProblem(typed: string): string | null {
  const name = typed.trim();
  if (/^[\s\p{Default_Ignorable_Code_Point}]*$/u.test(name))
    return 'Type your name, so that the trainer knows whose pad this is.';
  if (name.length > MAX_LEARNER_NAME) return `A name can have ${MAX_LEARNER_NAME} characters.`;
  return /\p{Cc}/u.test(name) ? 'A name is one line of text.' : null;
}

/** Names a page among all the lessons of a workshop. */
export function pageKey(lessonId: string, pageId: string): string {
  return `${lessonId}/${pageId}`;
}

export function splitPageKey(key: string): { lessonId: string; pageId: string } {
  const [lessonId = '', ...rest] = key.split('/');
  return { lessonId, pageId: rest.join('/') };
}
