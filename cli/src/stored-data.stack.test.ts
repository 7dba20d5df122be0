import { apiClient, isolatedStores, runCommand, spawnServer } from '@streamfiddle/testing';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { productVersion, ROOT } from './settings/installation';

// Each release leaves a backup here, made by `npm run stored-data`. Never change or remove one.
const folder = join(ROOT, 'cli', 'stored-data');
const releases = readdirSync(folder).flatMap((name) => /^(.+)\.backup$/.exec(name)?.[1] ?? []);

it('has a backup of this release', () => {
  expect(releases).toContain(productVersion());
});

it.each(releases)('opens what release %s stored, and gives the same answers', async (release) => {
  const stores = await isolatedStores();
  onTestFinished(stores.close);
  const restored = await runCommand(['restore', join(folder, `${release}.backup`)], {
    env: { DATABASE_URL: stores.databaseUrl },
  });
  expect(restored).toMatchObject({ status: 0 });
  const server = await spawnServer({ stores });
  onTestFinished(server.close);

  const api = apiClient(server.url);
  const answers = JSON.parse(readFileSync(join(folder, `${release}.json`), 'utf8'));
  for (const { path, token, status = 200, body } of answers) {
    expect(await api.get(path, { token }), path).toMatchObject({ status, body });
  }
  const saved = answers.filter(({ path, body }) => path.includes('/fiddles/') && body.shortCode);
  expect(saved).not.toHaveLength(0);
  for (const { body } of saved) {
    const { shortCode, runId: _runId, ...fiddle } = body;
    expect((await api.post('/api/fiddles', fiddle)).body.shortCode).toBe(shortCode);
  }
});
