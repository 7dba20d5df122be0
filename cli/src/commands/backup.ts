import { execa } from 'execa';
import { closeSync, existsSync, fsyncSync, openSync, renameSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { postgresProgram } from '../programs/postgres-program';
import { createToolbox } from '../programs/toolbox';
import type { Settings } from '../settings/settings';
import { withDatabase } from '../stack/database';
import { inspectPostgres } from '../stores/inspection';
import { messageOf, Problem } from '../terminal/problem';
import { printProgress } from '../terminal/progress';

// A backup is a pg_dump archive. Redis holds only the queue and open runs, so it needs none.

async function runClient(name: string, databaseUrl: string, args: string[]): Promise<void> {
  const toolbox = createToolbox(printProgress);
  const major = Number.parseInt((await inspectPostgres(databaseUrl)).version, 10);
  const { path } =
    (await toolbox.find(postgresProgram(major))) ?? (await toolbox.provide(postgresProgram()));
  // The password goes by the environment, because any user can read a command line.
  const url = new URL(databaseUrl);
  const env = url.password ? { PGPASSWORD: decodeURIComponent(url.password) } : {};
  url.password = '';
  const { failed, stderr } = await execa(
    join(path, name),
    ['--no-owner', '--no-privileges', '--no-password', `--dbname=${url.href}`, ...args],
    { env, reject: false },
  );
  if (failed) throw new Problem(stderr);
}

export async function backup(file: string, settings: Settings): Promise<number> {
  // An earlier backup of that name is replaced only by a whole one.
  const draft = resolve(`${file}.partial`);
  let descriptor: number;
  try {
    descriptor = openSync(draft, 'w', 0o600);
  } catch (error) {
    throw new Problem(`Cannot write ${file}: ${messageOf(error)}`);
  }
  try {
    await withDatabase(settings, { mayCreate: false }, (databaseUrl) =>
      runClient('pg_dump', databaseUrl, ['--format=custom', `--file=${draft}`]),
    );
    fsyncSync(descriptor);
    renameSync(draft, file);
  } finally {
    closeSync(descriptor);
    rmSync(draft, { force: true });
  }
  console.log(`Wrote ${file}`);
  return 0;
}

export async function restore(file: string, settings: Settings): Promise<number> {
  if (!existsSync(file)) throw new Problem(`Cannot read ${file}: there is no such file.`);
  await withDatabase(settings, { mayCreate: true }, async (databaseUrl) => {
    if ((await inspectPostgres(databaseUrl)).tables > 0) {
      throw new Problem(
        'This database is in use, and restoring never overwrites. ' +
          'Set STREAMFIDDLE_HOME to a new folder, or DATABASE_URL to an empty database.',
      );
    }
    await runClient('pg_restore', databaseUrl, ['--single-transaction', resolve(file)]);
  });
  console.log(`Restored ${file}`);
  return 0;
}
