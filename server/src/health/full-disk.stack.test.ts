import { appendFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import * as testing from '@streamfiddle/testing';
import { expect, onTestFinished, test } from 'vitest';

const { apiClient, descendantsOf, scratchFolder, spawnCommand, until } = testing;
const MEGABYTE = 1024 ** 2;
const DISK_MEGABYTES = 128;

/** The private stores on a small disk in memory, which only their own processes have mounted. */
async function storesOnSmallDisk() {
  const { sandbox } = await testing.engineTools();
  const scratch = scratchFolder();
  onTestFinished(scratch.remove);
  const machine = [sandbox.path, '--die-with-parent', '--dev-bind', '/', '/'];
  const mount = ['--size', String(DISK_MEGABYTES * MEGABYTE), '--tmpfs', scratch.path];
  const stores = await spawnCommand(['stores'], {
    executable: [...machine, ...mount, ...testing.defaultExecutable()],
    env: { STREAMFIDDLE_HOME: scratch.path },
  });
  onTestFinished(stores.close);
  const [, databaseUrl, redisUrl] = await stores.printed(/^DATABASE_URL=(.+)\nREDIS_URL=(.+)\n/m);
  const inside = descendantsOf(stores.pid).find(({ name }) => /^(redis|valkey)/.test(name));
  return { databaseUrl, redisUrl, home: `/proc/${inside.pid}/root${scratch.path}` };
}

function fill(file) {
  // The cap keeps a mistake from filling the machine's own disk.
  expect(() => appendFileSync(file, Buffer.alloc(DISK_MEGABYTES * MEGABYTE))).toThrow('ENOSPC');
}

test.runIf(process.platform === 'linux')(
  'health says that the disk is full, for as long as it is',
  async () => {
    const stores = await storesOnSmallDisk();
    const env = { STREAMFIDDLE_HOME: stores.home, DATABASE_URL: '', REDIS_URL: '' };
    const server = await testing.spawnServer({ stores, env });
    onTestFinished(server.close);
    const api = apiClient(server.url);
    const says = (text) =>
      until(async () => {
        const { status, body } = await api.get('/api/health');
        return status === 503 && body.error.includes(text);
      });
    // There is no worker, and that is the last thing that health looks at.
    const NO_OTHER_FAULT = 'No Flink engine is ready';
    await says(NO_OTHER_FAULT);

    const filler = join(stores.home, 'filler');
    fill(filler);
    await says('The disk is full.');
    // These two are all that a server on another machine would know.
    await says("Postgres's disk is full.");
    await until(async () => {
      await api.post('/api/sessions', {});
      return (await api.get('/api/health')).body.error.includes('Redis cannot write to its disk');
    });

    rmSync(filler);
    await says(NO_OTHER_FAULT);
  },
);
