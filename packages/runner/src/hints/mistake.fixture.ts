import type { Fiddle, Flink } from '@streamfiddle/core/fiddles';
import type { Fix } from '@streamfiddle/core/runs';

/** SQL that Flink refuses, and what its author should be shown. */
export interface Mistake extends Partial<Fiddle> {
  name: string;
  /** On other versions it is no mistake, or another. */
  only?: Flink;
  query: string;
  /** The text that is underlined. */
  at: string;
  /** A part of the hint. */
  hint: string;
  /** A part of the script, or its mode, after the fix; absent where none may be offered. */
  fixed?: string;
  /** The last result after the fix, each row's cells joined by spaces, in sorted order. */
  rows?: string[];
  /** A part of the hint for a second mistake, which the fix must leave. */
  next?: string;
}

export function applyFix(fiddle: Fiddle, { edits, mode = fiddle.mode }: Fix): Fiddle {
  const fixed = { ...fiddle, mode };
  for (const { panel, from, to, insert } of edits.toSorted((a, b) => b.from - a.from)) {
    fixed[panel] = fixed[panel].slice(0, from) + insert + fixed[panel].slice(to);
  }
  return fixed;
}

const GENERATED = "WITH ('connector' = 'datagen', 'number-of-rows' = '3');";

export function generated(name: string, columns: string) {
  return `CREATE TABLE ${name} (${columns}) ${GENERATED}\n`;
}

export const CLICKS = generated(
  'clicks',
  'user_id INT, url STRING, ts TIMESTAMP(3), WATERMARK FOR ts AS ts',
);
export const ENDLESS = "CREATE TABLE ticks (n INT) WITH ('connector' = 'datagen');";
