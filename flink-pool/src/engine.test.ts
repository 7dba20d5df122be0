import { spawn } from 'node:child_process';
import { expect, test, vi } from 'vitest';
import { Engine } from './engine';

// What a JVM writes when it crashes in the middle of a message.
vi.mock('./engine-process', () => ({
  launchEngine: () => spawn('sh', ['-c', `echo '{"reply":1,"res#'; exec sleep 60`]),
}));

test('a message that cannot be read ends the engine, and not its worker', async () => {
  const engine = new Engine({});
  await expect(engine.request('status', {})).rejects.toMatchObject({ loss: 'failed' });
  await engine.exited;
});
