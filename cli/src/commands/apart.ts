import type { Logger } from 'pino';
import { checkPort } from '../processes/ports';
import { createToolbox } from '../programs/toolbox';
import type { Settings } from '../settings/settings';
import { startStores } from '../stores/stores';
import { aborted, interruption } from '../terminal/interruption';
import { printProgress as progress } from '../terminal/progress';
import { createLogger } from '../stack/logger';
import {
  checkGivenStores,
  launchServer,
  launchWorker,
  provideEngineTools,
  sharedStores,
} from '../stack/services';
import type { Service } from '../stack/services';
import { serveProbe } from '../stack/worker-probe';

// The parts of the stack, each as a process of its own.

export async function server(settings: Settings): Promise<number> {
  await checkPort(settings.host, settings.port);
  await checkGivenStores(settings);
  const logger = createLogger(settings.logLevel ?? 'info', 'stdout');
  const service = await launchServer(settings, sharedStores(settings), logger);
  return serve([service], logger, { service: 'server', url: service.url });
}

export async function worker(settings: Settings): Promise<number> {
  const stores = sharedStores(settings);
  await checkGivenStores(settings);
  const logger = createLogger(settings.logLevel ?? 'info', 'stdout');
  const toolbox = createToolbox((message) => logger.info(message));
  const tools = await provideEngineTools(settings, toolbox, (message) => logger.warn(message));
  const service = await launchWorker(settings, tools, stores, logger, {
    progress: (message) => logger.info(message),
  });
  const { host, workerProbePort } = settings;
  const probe =
    workerProbePort === undefined ? [] : [await serveProbe(service, host, workerProbePort)];
  return serve([...probe, service], logger, { service: 'worker' });
}

export async function stores({ home }: Settings): Promise<number> {
  const running = await startStores({ home, toolbox: createToolbox(progress), progress });
  const stopping = interruption();
  console.log(`DATABASE_URL=${running.databaseUrl}\nREDIS_URL=${running.redisUrl}`);
  await aborted(stopping);
  await running.close();
  return 0;
}

async function serve(services: Service[], logger: Logger, fields: object): Promise<number> {
  const stopping = interruption();
  logger.info(fields, 'Started');
  await aborted(stopping);
  logger.info(fields, 'Draining');
  for (const service of services) await service.close();
  logger.info(fields, 'Stopped');
  return 0;
}
