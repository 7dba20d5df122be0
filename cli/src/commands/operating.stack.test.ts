import * as testing from '@streamfiddle/testing';
import { randomUUID } from 'node:crypto';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';

const { apiClient, freePort, runCommand, scratchFolder, sharedStack } = testing;
const scratch = scratchFolder();
afterAll(scratch.remove);

const api = apiClient();
const home = (name) => ({ STREAMFIDDLE_HOME: join(scratch.path, name), PORT: '0' });
const storesOf = ({ databaseUrl, redisUrl }) => ({
  ...home('unused'),
  DATABASE_URL: databaseUrl,
  REDIS_URL: redisUrl,
});

describe('start', () => {
  it('says that its port is taken', async () => {
    const { port } = new URL(sharedStack().url);
    const { status, output } = await runCommand(['start'], { env: { ...home('a'), PORT: port } });
    expect(status).toBe(1);
    expect(output).toMatch(new RegExp(`^streamfiddle: Port ${port} is already in use.*\n$`));
  });

  it('says that a given database cannot be reached, without its password', async () => {
    const place = `127.0.0.1:${await freePort()}`;
    const env = { ...home('a'), DATABASE_URL: `postgres://me:secret@${place}/db` };
    const { status, output } = await runCommand(['start'], { env });
    expect(status).toBe(1);
    expect(output).toContain(`Cannot use Postgres at ${place}`);
    expect(output).not.toContain('secret');
  });

  it("gives up on an engine that cannot start, with Java's own reason", async () => {
    const stores = await testing.isolatedStores();
    onTestFinished(stores.close);
    const env = { ...storesOf(stores), STREAMFIDDLE_HEAP_MEGABYTES: String(2 ** 31 - 1) };
    const { status, output } = await runCommand(['start'], { env });
    expect(status).toBe(1);
    expect(output).toMatch(/^streamfiddle: Flink cannot start\..*Could not reserve enough space/ms);
  });
});

describe('doctor', () => {
  it('passes a working set-up', async () => {
    const { status, stdout } = await runCommand(['doctor'], { env: storesOf(sharedStack()) });
    expect(stdout).toMatch(/^ok +Postgres +\d.*answering$/m);
    expect(status).toBe(0);
  });

  it('reports every fault at once', async () => {
    const REDIS_URL = `redis://127.0.0.1:${await freePort()}`;
    const env = { ...home('a'), REDIS_URL, JAVA_HOME: scratch.path };
    const { status, stdout } = await runCommand(['doctor'], { env });
    expect(stdout.match(/(?<=^FAIL +)\w+/gm)).toEqual(['Java', 'Redis']);
    expect(status).toBe(1);
  });
});

it('takes a fiddle down by its link, for good', async () => {
  const fiddle = { query: `-- ${randomUUID()}` };
  const { shortCode } = (await api.post('/api/fiddles', fiddle)).body;
  const env = storesOf(sharedStack());
  const link = `${sharedStack().url}/f/${shortCode}?view=table`;
  expect(await runCommand(['take-down', link], { env })).toMatchObject({ status: 0 });
  expect((await api.get(`/api/fiddles/${shortCode}`)).status).toBe(410);
  expect((await api.post('/api/fiddles', fiddle)).status).toBe(410);
  expect(await runCommand(['take-down', 'unknown'], { env })).toMatchObject({ status: 1 });
});

describe('backup and restore', () => {
  it('carries fiddles, their runs and rooms from a running stack to a new home', async () => {
    const fiddle = { query: `SELECT '雪 ${randomUUID()}' AS s` };
    const run = await api.runFiddle(fiddle);
    const saved = (await api.post('/api/fiddles', { ...fiddle, runId: run.id })).body;
    const room = (await api.post('/api/rooms', fiddle)).body;
    const file = join(scratch.path, 'all.backup');
    const succeeds = { status: 0, output: expect.stringContaining(file) };
    const backedUp = await runCommand(['backup', file], { env: storesOf(sharedStack()) });
    expect(backedUp).toMatchObject(succeeds);
    expect(await runCommand(['restore', file], { env: home('new') })).toMatchObject(succeeds);

    const stores = await testing.spawnStores({ env: home('new') });
    onTestFinished(stores.close);
    const server = await testing.spawnServer({ stores });
    onTestFinished(server.close);
    const restored = apiClient(server.url);
    const { body } = await restored.get(`/api/fiddles/${saved.shortCode}`);
    expect(body).toMatchObject(fiddle);
    expect((await restored.awaitRun(body.runId)).results).toEqual(run.results);
    const text = await restored.get(`/api/rooms/${room.id}`, { token: room.viewToken });
    expect(text.body).toMatchObject(fiddle);

    const again = await runCommand(['restore', file], { env: home('new') });
    expect(again).toMatchObject({ status: 1, output: expect.stringContaining('never overwrites') });
  });

  it('fails, and keeps the earlier backup, when there is nothing to back up', async () => {
    const folder = scratchFolder();
    onTestFinished(folder.remove);
    writeFileSync(join(folder.path, 'nightly'), 'earlier');
    const answer = await runCommand(['backup', 'nightly'], { env: home('typo'), cwd: folder.path });
    expect(answer).toMatchObject({ status: 1, output: expect.stringContaining('no data in') });
    expect(readdirSync(folder.path)).toEqual(['nightly']);
  });
});
