import { exitWith, Problem, productVersion, ROOT } from '@streamfiddle/cli';
import { apiClient, provideFlink, runCommand, spawnStack } from '@streamfiddle/testing';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildStale } from './stale-builds';
import { storeFiddles } from './stored-things/fiddles';
import { storeRooms } from './stored-things/rooms';
import { storerOf } from './stored-things/storer';
import { storeTeaching } from './stored-things/teaching';

// Records a backup of this release, and what its API answers, for later releases to be held to.

await exitWith(async () => {
  const name = join(ROOT, 'cli', 'stored-data', productVersion());
  if (existsSync(`${name}.backup`)) {
    throw new Problem(`Release ${productVersion()} has its pair already. Raise the version first.`);
  }
  await buildStale();
  await provideFlink('1.20');
  const stack = await spawnStack();
  try {
    const storer = storerOf(apiClient(stack.url));
    const answers = [];
    for (const store of [storeFiddles, storeRooms, storeTeaching]) {
      for (const reading of await store(storer)) {
        const { path, token, status } = reading;
        answers.push({ path, token, status, body: await storer.read(reading) });
      }
    }
    writeFileSync(`${name}.json`, `${JSON.stringify(answers, null, 2)}\n`);
    const env = { STREAMFIDDLE_HOME: stack.home };
    const { status, output } = await runCommand(['backup', `${name}.backup`], { env });
    console.error(output.trim());
    return status ?? 1;
  } finally {
    await stack.close();
  }
});
