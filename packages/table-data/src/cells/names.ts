const FOLDS: readonly ((name: string) => string)[] = [
  (name) => name.trim().toLowerCase(),
  (name) => name.toLowerCase().replace(/[\s_-]+/g, ''),
  // An import spells `user.id` as `user_id`, and `$rowtime` as `rowtime`.
  (name) => name.toLowerCase().replace(/[^\p{L}\p{M}\p{N}]+/gu, '') || name,
];

/**
 * The position of the name that `written` stands for, or -1: the same name, else the only one that
 * differs just in letter case, else the only one that differs just in spaces and punctuation.
 */
export function findName(names: readonly string[], written: string): number {
  const exact = names.indexOf(written);
  if (exact !== -1) return exact;
  for (const fold of FOLDS) {
    const folded = names.map(fold);
    const first = folded.indexOf(fold(written));
    if (first !== -1) return first === folded.lastIndexOf(fold(written)) ? first : -1;
  }
  return -1;
}
