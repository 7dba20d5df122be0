import { execa } from 'execa';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { freePort, LOOPBACK } from '../processes/ports';
import { startTethered, type Launch } from '../processes/tethered-process';
import { postgresProgram } from '../programs/postgres-program';
import type { Program } from '../programs/program';
import { isRoot } from '../programs/toolbox';
import { Problem } from '../terminal/problem';
import { startDaemon, type Store } from './daemon';
import { keptPassword, type StoreOptions } from './private-store';

const USER = 'streamfiddle';

/** The Postgres that can open this home's data. */
export function postgresFor(home: string): Program {
  const file = join(home, 'postgres', 'data', 'PG_VERSION');
  return postgresProgram(fs.existsSync(file) ? Number(fs.readFileSync(file, 'utf8')) : undefined);
}

/** Starts a Postgres on loopback, with a password and its data under `home`. */
export async function startPostgres({ home, toolbox, progress }: StoreOptions): Promise<Store> {
  const programs = (await toolbox.provide(postgresFor(home))).path;
  const folder = join(home, 'postgres');
  fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
  const password = keptPassword(join(home, 'postgres.password'));
  const account = isRoot() ? await unprivilegedOwner(folder) : undefined;

  // The account may have no way to the folder, as under /root, so it is handed the folder open.
  const descriptor = fs.openSync(folder, 'r');
  const seenAs = account && process.platform === 'linux' ? '/proc/self/fd/3' : folder;
  const setting = { account, descriptor, cwd: '/', env: { LC_ALL: 'C' } };

  try {
    if (!fs.existsSync(join(folder, 'data'))) {
      await createCluster(folder, seenAs, password, {
        ...setting,
        command: join(programs, 'initdb'),
      });
    }
    const port = await freePort();
    const pidFile = join(folder, 'data', 'postmaster.pid');
    const parameters = [
      `port=${port}`,
      `listen_addresses=${LOOPBACK}`,
      'unix_socket_directories=',
      'max_connections=200',
      'log_checkpoints=off',
    ];
    const daemon = await startDaemon({
      name: 'Postgres',
      home,
      progress,
      launch: {
        ...setting,
        command: join(programs, 'postgres'),
        args: ['-D', `${seenAs}/data`, ...parameters.flatMap((parameter) => ['-c', parameter])],
        stopSignal: 'INT',
      },
      // Postgres would take any process that now has the old id for a running server.
      prepare: () => fs.rmSync(pidFile, { force: true }),
      isReady: () => fs.existsSync(pidFile) && /^ready/m.test(fs.readFileSync(pidFile, 'utf8')),
    });
    return {
      url: `postgres://${USER}:${password}@${LOOPBACK}:${port}/postgres`,
      close: () => daemon.close().finally(() => fs.closeSync(descriptor)),
    };
  } catch (error) {
    fs.closeSync(descriptor);
    throw error;
  }
}

/** Builds it aside and then moves it into place, so that a kill leaves no half-made cluster. */
async function createCluster(
  folder: string,
  seenAs: string,
  password: string,
  initdb: Omit<Launch, 'args' | 'output'>,
): Promise<void> {
  const passwordFile = join(folder, 'password');
  for (const name of fs.readdirSync(folder).filter((entry) => entry.startsWith('new-'))) {
    fs.rmSync(join(folder, name), { recursive: true, force: true, maxRetries: 5 });
  }
  fs.writeFileSync(passwordFile, password, { mode: 0o600 });
  if (initdb.account) fs.chownSync(passwordFile, initdb.account.uid, initdb.account.gid);
  const draft = `new-${process.pid}`;
  const { child, exited } = await startTethered({
    ...initdb,
    args: [
      `--pgdata=${seenAs}/${draft}`,
      `--username=${USER}`,
      `--pwfile=${seenAs}/password`,
      '--auth=scram-sha-256',
      '--encoding=UTF8',
      '--locale=C',
    ],
    output: 'pipe',
  });
  const complaints = child.stderr ? text(child.stderr) : '';
  const status = await exited;
  fs.rmSync(passwordFile);
  if (status !== 0) throw new Problem(`Postgres cannot create ${folder}:\n${await complaints}`);
  fs.renameSync(join(folder, draft), join(folder, 'data'));
}

/** Postgres refuses to run as root, so its folder is given to an account that it can run as. */
async function unprivilegedOwner(folder: string): Promise<{ uid: number; gid: number }> {
  if (fs.statSync(folder).uid === 0) {
    const hasOwnAccount = !(await execa('id', ['postgres'], { reject: false })).failed;
    await execa('chown', ['-R', `${hasOwnAccount ? 'postgres' : 'nobody'}:`, folder]);
  }
  const { uid, gid } = fs.statSync(folder);
  return { uid, gid };
}
