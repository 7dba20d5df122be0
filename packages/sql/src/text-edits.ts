export interface TextEdit {
  from: number;
  to: number;
  insert: string;
}

/** The edits are in order, and their offsets all refer to `text`. */
export function applyEdits(text: string, edits: readonly TextEdit[]): string {
  return edits.reduceRight(
    (edited, { from, to, insert }) => edited.slice(0, from) + insert + edited.slice(to),
    text,
  );
}

/** Where a range lies after the edits. It takes in those that touch it. */
export function rangeAfterEdits(
  range: { from: number; to: number },
  edits: readonly TextEdit[],
): { from: number; to: number } {
  let { from, to } = range;
  for (const edit of edits) {
    const growth = edit.insert.length - (edit.to - edit.from);
    if (edit.from < range.from) from += edit.to <= range.from ? growth : edit.from - range.from;
    if (edit.from <= range.to) to += growth + Math.max(edit.to - range.to, 0);
  }
  return { from, to };
}
