import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';

export interface LossyProxy {
  url: string;
  /** Redis carries out the task's first command, and the connection is cut before its reply. */
  losingReply<Result>(task: () => Promise<Result>): Promise<Result>;
  close(): Promise<void>;
}

/** A way to a Redis on this machine that loses a reply when asked to. */
export async function startLossyProxy(redisUrl: string): Promise<LossyProxy> {
  const target = new URL(redisUrl);
  const sockets = new Set<Socket>();
  let armed = false;

  const server = createServer((client) => {
    const redis = connect(Number(target.port), target.hostname);
    const cut = (): void => [client, redis].forEach((socket) => socket.destroy());
    for (const socket of [client, redis]) sockets.add(socket.on('error', cut).on('close', cut));
    let asked = false;
    client.on('data', (command: Buffer) => {
      asked = armed;
      redis.write(command);
    });
    redis.on('data', (reply: Buffer) => {
      // A script that Redis does not know yet has not run.
      if (!armed || !asked || reply.toString().startsWith('-NOSCRIPT')) {
        client.write(reply);
      } else {
        armed = false;
        cut();
      }
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  const lostOne = (): boolean => !armed;

  return {
    url: Object.assign(new URL(redisUrl), { hostname: '127.0.0.1', port }).href,
    async losingReply(task) {
      armed = true;
      const result = await task();
      if (!lostOne()) throw new Error('The task sent Redis no command.');
      return result;
    },
    async close() {
      for (const socket of sockets) socket.destroy();
      await once(server.close(), 'close');
    },
  };
}
