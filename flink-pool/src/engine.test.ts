import { spawn } from 'node:child_process';
import { expect, test } from 'vitest';
import { Engine } from './engine';

test('a message that cannot be read ends the engine, and not its worker', async () => {
  // What a JVM writes when it crashes in the middle of a message.
  const engine = new Engine(spawn('sh', ['-c', `echo '{"reply":1,"res#'; exec sleep 60`]));
  await expect(engine.request('status', {})).rejects.toMatchObject({ loss: 'failed' });
  await engine.exited;
});

test('a result of the wrong shape fails its own request, and no other', async () => {
  const replies = ['{"taskManagers":"one"}', '{"taskManagers":1,"jobs":[],"busyJobs":[]}'].map(
    (result, at) => `read _; echo '{"reply":${at + 1},"result":${result},"failure":null}'`,
  );
  const engine = new Engine(spawn('sh', ['-c', replies.join(';')]));
  await expect(engine.request('status', {})).rejects.toThrow('taskManagers');
  expect(await engine.request('status', {})).toEqual({ taskManagers: 1, jobs: [], busyJobs: [] });
  await engine.exited;
});
