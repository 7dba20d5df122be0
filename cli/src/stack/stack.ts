import { becomesHealthy } from '../processes/health';
import { checkPort } from '../processes/ports';
import { createToolbox } from '../programs/toolbox';
import { servesOnlyThisMachine } from '../settings/public-url';
import type { Settings } from '../settings/settings';
import { writeNote } from '../stores/home';
import { startStores } from '../stores/stores';
import { Problem } from '../terminal/problem';
import type { Progress } from '../terminal/progress';
import { createLogger } from './logger';
import {
  checkGivenStores,
  launchServer,
  launchWorker,
  provideEngineTools,
  type Service,
} from './services';

export interface Stack extends Service {
  readonly url: string;
  /** Waits until a run can be served. False if the signal came first; throws if none ever can. */
  ready(signal: AbortSignal): Promise<boolean>;
}

/** Starts the stores, and a worker and a server in this process. */
export async function startStack(settings: Settings, progress: Progress): Promise<Stack> {
  await checkPort(settings.host, settings.port);
  await checkGivenStores(settings);
  const toolbox = createToolbox(progress);
  const tools = await provideEngineTools(settings, toolbox, progress);
  const logger = createLogger(settings.logLevel ?? 'warn', 'stderr');

  progress(`Starting Flink, Postgres and Redis, with data in ${settings.home}`);
  const stores = startStores({ ...settings, toolbox, progress });
  const hopeless = new AbortController();
  let isPrivate = servesOnlyThisMachine(settings);
  const worker = launchWorker(settings, tools, stores, logger, {
    progress,
    mayFetch: () => isPrivate,
    onCannotLaunch: (cause) => hopeless.abort(new Problem(`Flink cannot start. ${cause}`)),
  });
  const onStranger = (): void => void (isPrivate = false);
  const server = stores.then((urls) => launchServer(settings, urls, logger, onStranger));
  // In the order of closing: the server stays to tell viewers how the worker's runs ended.
  const parts = [worker, server, stores];

  async function close(): Promise<void> {
    for (const part of await Promise.allSettled(parts)) {
      if (part.status === 'rejected') continue;
      await part.value.close().catch((err: unknown) => logger.error({ err }, 'Closing failed'));
    }
  }

  async function ready(url: string, signal: AbortSignal): Promise<boolean> {
    const healthy = await becomesHealthy(url, AbortSignal.any([signal, hopeless.signal]));
    if (!healthy) hopeless.signal.throwIfAborted();
    return healthy;
  }

  try {
    const [{ url }] = await Promise.all([server, worker]);
    writeNote(settings.home, 'url', url);
    return { url, ready: (signal) => ready(url, signal), close };
  } catch (error) {
    await close();
    throw error;
  }
}
