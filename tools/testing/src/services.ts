import { runningStores, type StoreUrls } from '@streamfiddle/cli';
import { spawnCommand, type CommandOptions, type CommandProcess } from './command';
import { scratchFolder } from './scratch';
import { sharedStack, type StackUrls } from './shared-stack';

export interface ServiceOptions extends CommandOptions {
  /** By default those of the shared stack. */
  stores?: StoreUrls;
}

/** Gives the command a temporary home, unless `env` names one. */
async function spawnAtHome(
  name: string,
  { env, ...options }: CommandOptions,
): Promise<CommandProcess & { home: string }> {
  const scratch = scratchFolder();
  const home = env?.STREAMFIDDLE_HOME ?? scratch.path;
  const command = await spawnCommand([name], {
    ...options,
    env: { PORT: '0', ...env, STREAMFIDDLE_HOME: home },
  });
  const removed = command.exited.then(() => scratch.remove());
  const stop = command.close.bind(command);
  return Object.assign(command, { home, close: () => stop().then(() => removed) });
}

function spawnService(
  name: string,
  { stores = sharedStack(), env, ...options }: ServiceOptions,
): Promise<CommandProcess> {
  const urls = { DATABASE_URL: stores.databaseUrl, REDIS_URL: stores.redisUrl };
  return spawnAtHome(name, { ...options, env: { ...urls, ...env } });
}

/** Resolves once it is listening. */
export async function spawnServer({
  port = 0,
  env,
  ...options
}: ServiceOptions & { port?: number } = {}): Promise<CommandProcess & { url: string }> {
  const server = await spawnService('server', { ...options, env: { PORT: String(port), ...env } });
  const [, url = ''] = await server.printed(/"url":"([^"]+)","msg":"Started"/);
  return Object.assign(server, { url });
}

/** Resolves before its engine is warm; /api/health tells when that is. */
export async function spawnWorker(options: ServiceOptions = {}): Promise<CommandProcess> {
  const worker = await spawnService('worker', options);
  await worker.printed(/"service":"worker","msg":"Started"/);
  return worker;
}

/** A Postgres and a Redis of their own. */
export async function spawnStores(
  options: CommandOptions = {},
): Promise<CommandProcess & StoreUrls> {
  const stores = await spawnAtHome('stores', options);
  const [, databaseUrl = '', redisUrl = ''] = await stores.printed(
    /^DATABASE_URL=(.+)\nREDIS_URL=(.+)\n/m,
  );
  return Object.assign(stores, { databaseUrl, redisUrl });
}

export type StackProcess = CommandProcess & StackUrls & { home: string };

/** A whole `streamfiddle start`. Resolves once it can serve a run. */
export async function spawnStack(options: CommandOptions = {}): Promise<StackProcess> {
  const stack = await spawnAtHome('start', options);
  const [, url = ''] = await stack.printed(/is ready at (\S+)\n/);
  const stores = runningStores(stack.home);
  if (!stores) throw new Error(`The stack has ended:\n${stack.output()}`);
  return Object.assign(stack, stores, { url });
}
