/** Whether a column of this Flink type is set flush right. */
export function isNumeric(type: string | undefined): boolean {
  return /^((TINY|SMALL|BIG)?INT|DECIMAL|FLOAT|DOUBLE)\b/.test(type ?? '');
}

/** A type as it fits under a column's name. */
export function shortType(type: string): string {
  return type.replace(/ NOT NULL| \*(ROW|PROC)TIME\*/g, '');
}
