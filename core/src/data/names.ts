function loosely(name: string): string {
  return name.toLowerCase().replace(/[\s_-]+/g, '');
}

/**
 * The position of the name that `written` stands for, or -1: the same name, else the only one that
 * differs just in letter case, else the only one that differs just in spaces, dashes and underscores.
 */
export function findName(names: readonly string[], written: string): number {
  const exact = names.indexOf(written);
  if (exact !== -1) return exact;
  for (const fold of [(name: string): string => name.trim().toLowerCase(), loosely]) {
    const folded = names.map(fold);
    const first = folded.indexOf(fold(written));
    if (first !== -1) return first === folded.lastIndexOf(fold(written)) ? first : -1;
  }
  return -1;
}
