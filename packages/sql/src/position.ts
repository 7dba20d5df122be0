/** Both count from 1. Columns count UTF-16 units, as Flink's parser and CodeMirror do. */
export interface Position {
  line: number;
  column: number;
}

function lineStarts(text: string): number[] {
  return [0, ...Array.from(text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)];
}

export function positionAt(text: string, offset: number): Position {
  const clamped = Math.max(0, Math.min(offset, text.length));
  const starts = lineStarts(text);
  const line = starts.findLastIndex((start) => start <= clamped);
  return { line: line + 1, column: clamped - (starts[line] ?? 0) + 1 };
}

/** A position past the end of its line, or of the text, gives that end. */
export function offsetAt(text: string, { line, column }: Position): number {
  const starts = lineStarts(text);
  const start = starts[Math.max(line, 1) - 1];
  if (start === undefined) return text.length;
  const next = starts[Math.max(line, 1)];
  return Math.min(start + Math.max(column, 1) - 1, next === undefined ? text.length : next - 1);
}
