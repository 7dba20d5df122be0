import { closeSync, openSync, readSync, realpathSync } from 'node:fs';
import { delimiter } from 'node:path';
import { codeOf, messageOf, Problem } from '../terminal/problem';

const ZIP_SIGNATURE = 'PK';

const REASONS = new Map<unknown, string>([
  ['ENOENT', 'there is no such file. Build it first'],
  ['EISDIR', 'it is a folder. Name the jar in it'],
  ['EACCES', 'this user may not read it'],
]);

function startOf(path: string): string {
  const start = Buffer.alloc(ZIP_SIGNATURE.length);
  const file = openSync(path, 'r');
  try {
    readSync(file, start);
    return start.toString('latin1');
  } finally {
    closeSync(file);
  }
}

/** The jar's real path, by which the sandbox shows it and Java knows it. Java would skip a bad one. */
export function checkedJar(path: string): string {
  let reason: string;
  try {
    const real = realpathSync(path);
    if (real.includes(delimiter)) reason = `Java cannot load a path with "${delimiter}" in it`;
    else if (startOf(real) !== ZIP_SIGNATURE) reason = 'it is not a jar';
    else return real;
  } catch (error) {
    reason = REASONS.get(codeOf(error)) ?? messageOf(error);
  }
  throw new Problem(`Cannot use the jar ${path}: ${reason}.`);
}
