import type { Choices, Flink, MessageEnvelope, Mode } from '@streamfiddle/core/fiddles';
import type { RunInput } from '@streamfiddle/core/trace';
import type { Spellings } from '@streamfiddle/table-data/reading';
import type { Place } from './place';

/** The keys and indexes that lead to a value of a test file. */
export type Path = (string | number)[];

export interface InlineText {
  text: string;
  place: Place;
  /** It is a `|` block, so its lines are the file's own, and `place` is its first character. */
  isBlock: boolean;
}

export interface NamedFile {
  /** As written: relative to the test file. */
  file: string;
  place: Place;
}

export type TextSource = InlineText | NamedFile;

export interface Given {
  table: string;
  place: Place;
  form: 'rows' | 'messages';
  source: TextSource;
  envelope?: MessageEnvelope | 'none' | undefined;
}

export interface Expectation {
  /** A sink, a view, a CTE, or a query's result. */
  name: string;
  place: Place;
  form: 'table' | 'changelog' | 'error';
  /** Null where it is left for an update to fill in. */
  source: TextSource | null;
  path: Path;
}

export interface RowReading extends Spellings {
  allRows?: boolean | undefined;
}

/** One test, with all that it takes over from the top of its file. */
export interface TestCase {
  name: string;
  place: Place;
  flinks: Flink[];
  /** They run in this order: `schema`, the files, `query`. */
  schema: InlineText | null;
  files: NamedFile[];
  query: InlineText | null;
  vars: Record<string, string>;
  fields: Omit<Choices, 'flink'> & { mode: Mode; keepOpen: boolean };
  strict: boolean;
  seconds: number;
  reading: RowReading;
  given: Given[];
  send: { input: RunInput; place: Place }[];
  expect: Expectation[];
  /** A part of the message with which the script must fail. */
  error: string | null;
}

export interface TestFile {
  jars: NamedFile[];
  tests: TestCase[];
}

export function isTestFileName(name: string): boolean {
  return /\.test\.ya?ml$/i.test(name);
}

/** Where a line and column of the source's own text are. */
export function placeWithin(source: TextSource, line: number, column = 1): Place {
  if ('file' in source) return { file: source.file, line, column };
  const { place, isBlock } = source;
  if (!isBlock) return place;
  return { ...place, line: place.line + line - 1, column: place.column + column - 1 };
}
