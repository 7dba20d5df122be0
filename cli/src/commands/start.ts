import { becomesHealthy } from '../processes/health';
import { checkPort } from '../processes/ports';
import { createToolbox } from '../programs/toolbox';
import { publicUrlOf } from '../settings/public-url';
import type { Settings } from '../settings/settings';
import { startStores } from '../stores/stores';
import { aborted, interruption } from '../terminal/interruption';
import { printProgress as progress } from '../terminal/progress';
import { createLogger, findJava, launchServer, launchWorker, type Service } from './services';

/** Runs the whole stack until it is interrupted. */
export async function start(given: Settings): Promise<number> {
  await checkPort(given.host, given.port);
  const toolbox = createToolbox(progress);
  const settings = {
    ...given,
    javaHome: await findJava(given, toolbox),
    publicUrl: publicUrlOf(given),
  };
  const logger = createLogger(settings.logLevel ?? 'warn', 'stderr');

  progress(`Starting Postgres and Redis, with data in ${settings.home}`);
  const stores = await startStores({ ...settings, toolbox, progress });
  const stopping = interruption();
  // In the order of closing: the server stays to tell viewers how the worker's runs ended.
  const services: Service[] = [];
  try {
    progress('Starting Flink');
    services.push(await launchWorker(settings, stores, logger));
    const server = await launchServer(settings, stores, logger);
    services.push(server);

    if (await becomesHealthy(server.url, stopping)) {
      console.log(`\nStreamfiddle is ready at ${server.url}`);
      if (settings.publicUrl) console.log(`Other people can open ${settings.publicUrl}`);
      console.log('Press Ctrl-C to stop it.');
    }
    await aborted(stopping);
    progress('Stopping');
  } finally {
    for (const service of [...services, stores]) {
      await service.close().catch((err: unknown) => logger.error({ err }, 'Closing failed'));
    }
  }
  return 0;
}
