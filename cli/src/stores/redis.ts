import { mkdirSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { freePort, LOOPBACK } from '../processes/ports';
import { redisProgram } from '../programs/redis-program';
import { startDaemon, type Store } from './daemon';
import { keptPassword, writeSecret, type StoreOptions } from './private-store';

/** Starts a Redis on loopback, with a password and its data under `home`. */
export async function startRedis({ home, toolbox, progress }: StoreOptions): Promise<Store> {
  const server = await toolbox.provide(redisProgram);
  const folder = join(home, 'redis');
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const password = keptPassword(join(home, 'redis.password'));
  const port = await freePort();
  // In a file, because any user can read a command line.
  const configuration = join(folder, 'redis.conf');
  const lines = [
    `bind ${LOOPBACK}`,
    `port ${port}`,
    `requirepass ${password}`,
    // The queue and the logs of open runs must be neither evicted nor lost in a restart.
    'maxmemory-policy noeviction',
    'appendonly yes',
    'save ""',
  ];
  writeSecret(configuration, `${lines.join('\n')}\n`);
  const daemon = await startDaemon({
    name: 'Redis',
    home,
    progress,
    launch: { command: server.path, args: [configuration], cwd: folder, env: { LC_ALL: 'C' } },
    isReady: () => answersPing(port, password),
  });
  return { url: `redis://:${password}@${LOOPBACK}:${port}`, ...daemon };
}

function answersPing(port: number, password: string): Promise<boolean> {
  return new Promise((resolve) => {
    let replies = '';
    const socket = connect(port, LOOPBACK, () => {
      socket.write(`AUTH ${password}\r\nPING\r\nQUIT\r\n`);
    });
    socket.setTimeout(1000, () => socket.destroy());
    socket.on('data', (data) => (replies += data.toString()));
    socket.on('error', () => socket.destroy());
    socket.on('close', () => resolve(replies.includes('+PONG')));
  });
}
