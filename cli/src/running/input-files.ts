import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { codeOf, messageOf, Problem } from '../terminal/problem';
import type { Script } from './failure-text';

const REASONS = new Map<unknown, string>([
  ['ENOENT', 'there is no such file'],
  ['EISDIR', 'it is a folder'],
  ['EACCES', 'this user may not read it'],
]);

export function unreadable(file: string, error: unknown): Problem {
  return new Problem(`Cannot read ${file}: ${REASONS.get(codeOf(error)) ?? messageOf(error)}.`);
}

/** `-` is standard input. */
async function readBytes(file: string): Promise<Buffer> {
  try {
    return await (file === '-' ? buffer(process.stdin) : readFile(file));
  } catch (error) {
    throw unreadable(file, error);
  }
}

function encodingOf(bytes: Buffer): string {
  return { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)] ?? 'utf-8';
}

/** Text with plain line ends as bytes, in the encoding and line ends of the file that it replaces. */
export function encodeLike(before: Buffer, text: string): Buffer {
  const encoding = encodingOf(before);
  const old = new TextDecoder(encoding, { ignoreBOM: true }).decode(before);
  const lines = old.includes('\r\n') ? text.replaceAll('\n', '\r\n') : text;
  const whole = old.startsWith('\uFEFF') ? `\uFEFF${lines}` : lines;
  const bytes = Buffer.from(whole, encoding === 'utf-8' ? 'utf8' : 'utf16le');
  return encoding === 'utf-16be' ? bytes.swap16() : bytes;
}

/** Takes UTF-8, and UTF-16 with a byte order mark. Anything else would be misread, so it fails. */
export function decodeText(file: string, bytes: Buffer): string {
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    throw new Problem(`Cannot read ${file}: it is not UTF-8 text. Save it as UTF-8.`);
  }
}

export async function readScript(file: string): Promise<Script> {
  const text = decodeText(file, await readBytes(file));
  return { name: file === '-' ? '<stdin>' : file, text: text.replace(/\r\n?/g, '\n') };
}

const EXAMPLES = { '--data': 'orders=orders.csv', '--messages': 'orders=orders.jsonl' };

export interface DataFile {
  table: string;
  file: string;
  bytes: Buffer;
}

/** Reads the files that a flag's `table=file` values name. */
export async function readDataFiles(
  options: string[],
  flag: keyof typeof EXAMPLES = '--data',
): Promise<DataFile[]> {
  const files: DataFile[] = [];
  for (const option of options) {
    const [, table, file] = /^([^=]+)=(.+)$/s.exec(option) ?? [];
    if (table === undefined || file === undefined) {
      throw new Problem(
        `${flag} takes a table and a file, as in ${EXAMPLES[flag]}, not "${option}".`,
      );
    }
    if (files.some((earlier) => earlier.table === table)) {
      throw new Problem(`${flag} names the table ${table} twice.`);
    }
    files.push({ table, file, bytes: await readBytes(file) });
  }
  return files;
}
