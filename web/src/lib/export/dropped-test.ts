import type { Fiddle } from '@streamfiddle/core/fiddles';
import type { Validation } from '@streamfiddle/core/validation';
import { plainText, readTestFile, TEST_FILE_LIMITS } from '@streamfiddle/test-files/format';
import type { Expectation, NamedFile, TestCase, TextSource } from '@streamfiddle/test-files/format';
import { fiddleOfTest, TestScript } from '@streamfiddle/test-files/script';
import { api } from '$lib/api/client';
import { requestImport } from '$lib/data/importing';
import { count } from '$lib/ui/format';
import type { Note } from '$lib/workspace/workspace.svelte';

const SHOWN_ROWS = 3;

/** By name: a browser does not tell where a file is. */
export type DroppedFiles = ReadonlyMap<string, Uint8Array<ArrayBuffer>>;

const nameOf = ({ file }: NamedFile): string => file.split(/[/\\]/).at(-1) ?? file;

export async function readDropped(files: readonly File[]): Promise<DroppedFiles> {
  const large = files.find(({ size }) => size > TEST_FILE_LIMITS.characters);
  if (large) throw new Error(`${large.name} is too large to open here.`);
  const read = async (file: File): Promise<[string, Uint8Array<ArrayBuffer>]> => [
    file.name,
    new Uint8Array(await file.arrayBuffer()),
  ];
  return new Map(await Promise.all(files.map(read)));
}

function decoded(name: string, files: DroppedFiles): string {
  const bytes = files.get(name) ?? new Uint8Array();
  const encoding =
    { '255,254': 'utf-16le', '254,255': 'utf-16be' }[bytes.subarray(0, 2).join()] ?? 'utf-8';
  try {
    return plainText(new TextDecoder(encoding, { fatal: true }).decode(bytes));
  } catch {
    throw new Error(`${name} is not UTF-8 text. Save it as UTF-8.`);
  }
}

/** Throws an Error that names the line and column of what is wrong. */
export function testsIn(name: string, files: DroppedFiles): TestCase[] {
  return readTestFile(name, decoded(name, files)).tests;
}

function neededFiles({ files, given }: TestCase): NamedFile[] {
  return [...files, ...given.flatMap(({ source }) => ('file' in source ? [source] : []))];
}

export function missingFiles(test: TestCase, files: DroppedFiles): string[] {
  return [...new Set(neededFiles(test).map(nameOf))].filter((name) => !files.has(name));
}

const code = (text: string): string => `\`${text.trim().replaceAll('`', "'")}\``;

function inWords({ name, form, source }: Expectation): string[] {
  if (!source) return [];
  if ('file' in source) return [`It expects ${code(name)} to be as in ${code(source.file)}.`];
  if (form === 'error') return [`It expects ${code(name)} to fail with ${code(source.text)}.`];
  const [header = '', ...rows] = source.text.trim().split('\n');
  if (rows.length === 0) return [`It expects no rows in ${code(name)}.`];
  const more = rows.length > SHOWN_ROWS ? ` and ${rows.length - SHOWN_ROWS} more` : '';
  return [
    `It expects ${code(name)} (${header}) to have ${rows.slice(0, SHOWN_ROWS).map(code).join(' ')}${more}.`,
  ];
}

function noteOf({ name, expect, error, send }: TestCase, query: string, assumed: string[]): Note {
  const sentences = [
    ...(error === null ? [] : [`It expects the error ${code(error)}.`]),
    ...expect.flatMap(inWords),
    ...(send.length > 0
      ? [`It first sends ${count(send.length, 'event')}, as you can from the Timeline.`]
      : []),
    ...assumed,
  ];
  return { title: name, text: sentences.join(' '), query };
}

/** The page reads no environment, so a placeholder with no value stays as it is written. */
export async function openTest(
  test: TestCase,
  files: DroppedFiles,
): Promise<{ fiddle: Fiddle; note: Note }> {
  const paths = [...new Set(neededFiles(test).map(({ file }) => file))];
  const names = paths.map((file) => nameOf({ file, place: test.place }));
  const twice = names.find((name, at) => names.indexOf(name) !== at);
  if (twice)
    throw new Error(`This test needs two files named ${twice}, which a browser cannot tell apart.`);
  const textOf = (source: TextSource): string =>
    'text' in source ? source.text : decoded(nameOf(source), files);
  const pieces = test.files.map((source) => ({ source, text: textOf(source) }));
  const script = new TestScript(test, pieces, (name, fallback) => fallback ?? `\${${name}}`);
  const { fiddle, notes } = await fiddleOfTest(test, test.flinks[0] ?? '2.3', script, {
    textOf,
    bytesOf: (source) =>
      ('file' in source && files.get(nameOf(source))) || new TextEncoder().encode(textOf(source)),
    validate: (bare) => api.post<Validation>('/api/checks', bare),
    importFile: (bytes, options) => requestImport(new Blob([bytes.slice()]), options),
  });
  return { fiddle, note: noteOf(test, fiddle.query, notes) };
}
