import {
  descendantsOf,
  runCommand,
  scratchFolder,
  spawnStores,
  until,
} from '@streamfiddle/testing';
import { Redis } from 'ioredis';
import { statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import postgres from 'postgres';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { tryLock } from '../processes/lock';
import { inspectPostgres, inspectRedis } from './inspection';

// Only its owner can enter this folder, as with /root; and its name needs quoting.
const scratch = scratchFolder();
const home = join(scratch.path, "my fiddles' home");
const env = { STREAMFIDDLE_HOME: home };
let stores;

beforeAll(async () => {
  stores = await spawnStores({ env });
  const sql = postgres(stores.databaseUrl);
  await sql`create table kept as select 'row' as value`.finally(() => sql.end());
  const redis = new Redis(stores.redisUrl);
  await redis.set('kept', 'key').finally(() => redis.disconnect());
});

afterAll(async () => {
  await stores.close();
  scratch.remove();
});

async function kept() {
  await inspectRedis(stores.redisUrl);
  const sql = postgres(stores.databaseUrl);
  const [{ value }] = await sql`select value from kept`.finally(() => sql.end());
  const redis = new Redis(stores.redisUrl);
  return [value, await redis.get('kept').finally(() => redis.disconnect())];
}

it('needs its passwords, which no other user can read', async () => {
  const wrong = (url) => Object.assign(new URL(url), { password: 'guess' }).href;
  await expect(inspectPostgres(wrong(stores.databaseUrl))).rejects.toThrow('password');
  await expect(inspectRedis(wrong(stores.redisUrl))).rejects.toThrow('WRONGPASS');
  for (const file of ['postgres.password', 'redis.password', 'redis/redis.conf', 'stores.json']) {
    expect(statSync(join(home, file)).mode & 0o077).toBe(0);
  }
});

it('has a Redis that persists and never evicts', async () => {
  expect(await inspectRedis(stores.redisUrl)).toMatchObject({ evicts: false, persists: true });
});

it('refuses a second stack on the same home', async () => {
  const { status, output } = await runCommand(['stores'], { env });
  expect(status).toBe(1);
  expect(output).toContain(`Another Streamfiddle (process ${stores.pid}) is using ${home}`);
});

it('takes over a lock whose process id now belongs to another process', () => {
  const path = join(scratch.path, 'lock');
  symlinkSync(`${process.pid}@0`, path);
  expect(tryLock(path)).not.toBeNull();
  expect(tryLock(path)).toBeNull();
});

it('starts a server again when it dies, at the same address', async () => {
  const servers = descendantsOf(stores.pid).filter(({ name }) => name !== 'sh');
  for (const { pid } of servers) process.kill(pid, 'SIGKILL');
  await until(() => !servers.some((server) => server.isAlive()));
  expect(await until(kept)).toEqual(['row', 'key']);
});

it('leaves nothing running after kill -9, and starts again with its data', async () => {
  const children = descendantsOf(stores.pid);
  await stores.kill('SIGKILL');
  await until(() => !children.some((child) => child.isAlive()));
  stores = await spawnStores({ env });
  expect(await kept()).toEqual(['row', 'key']);
});

it('ends servers that outlived a killed stack before it starts its own', async () => {
  const children = descendantsOf(stores.pid);
  for (const { pid, name } of children) if (name === 'sh') process.kill(pid, 'SIGKILL');
  await stores.kill('SIGKILL');
  expect(children.some((child) => child.isAlive())).toBe(true);
  stores = await spawnStores({ env });
  expect(children.filter((child) => child.isAlive())).toEqual([]);
  expect(await kept()).toEqual(['row', 'key']);
});
