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

/** Names a page among all the lessons of a workshop. */
export function pageKey(lessonId: string, pageId: string): string {
  return `${lessonId}/${pageId}`;
}

export function splitPageKey(key: string): { lessonId: string; pageId: string } {
  const [lessonId = '', ...rest] = key.split('/');
  return { lessonId, pageId: rest.join('/') };
}
