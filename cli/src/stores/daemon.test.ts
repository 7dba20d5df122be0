import { scratchFolder, until } from '@streamfiddle/testing';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { livePid } from '../processes/process-mark';
import { startDaemon } from './daemon';

test('a server whose home has gone is tried again at a pace, and can be closed', async () => {
  const home = scratchFolder();
  onTestFinished(() => home.remove());
  const messages = [];
  const daemon = await startDaemon({
    name: 'Redis',
    home: home.path,
    launch: { command: 'sleep', args: ['60'] },
    isReady: () => true,
    progress(message) {
      if (messages.push(message) > 100) throw new Error('It is spinning.');
    },
  });
  const pid = livePid(readFileSync(join(home.path, 'redis.pid'), 'utf8'));
  home.remove();
  process.kill(pid, 'SIGKILL');

  await until(() => messages.some((message) => message.includes('ENOENT')));
  await daemon.close();
  expect(messages.length).toBeLessThan(10);
});
