import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { codeOf, messageOf, Problem } from '../terminal/problem';
import type { Script } from './failure-text';

const REASONS = new Map<unknown, string>([
  ['ENOENT', 'there is no such file'],
  ['EISDIR', 'it is a folder'],
  ['EACCES', 'this user may not read it'],
]);

/** `-` is standard input. */
async function readBytes(file: string): Promise<Buffer> {
  try {
    return await (file === '-' ? buffer(process.stdin) : readFile(file));
  } catch (error) {
    throw new Problem(`Cannot read ${file}: ${REASONS.get(codeOf(error)) ?? messageOf(error)}.`);
  }
}

/** Takes UTF-8, and UTF-16 with a byte order mark. Anything else would be misread, so it fails. */
export async function readScript(file: string): Promise<Script> {
  const bytes = await readBytes(file);
  const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)] ?? 'utf-8';
  try {
    const text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
    return { name: file === '-' ? '<stdin>' : file, text: text.replace(/\r\n?/g, '\n') };
  } catch {
    throw new Problem(`Cannot read ${file}: it is not UTF-8 text. Save it as UTF-8.`);
  }
}

export interface DataFile {
  table: string;
  file: string;
  bytes: Buffer;
}

/** Reads the files that `--data table=file` options name. */
export async function readDataFiles(options: string[]): Promise<DataFile[]> {
  const files: DataFile[] = [];
  for (const option of options) {
    const [, table, file] = /^([^=]+)=(.+)$/s.exec(option) ?? [];
    if (table === undefined || file === undefined) {
      throw new Problem(
        `--data takes a table and a file, as in orders=orders.csv, not "${option}".`,
      );
    }
    if (files.some((earlier) => earlier.table === table)) {
      throw new Problem(`--data names the table ${table} twice.`);
    }
    files.push({ table, file, bytes: await readBytes(file) });
  }
  return files;
}
