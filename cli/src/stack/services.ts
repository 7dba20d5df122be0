import type { Sandbox } from '@streamfiddle/flink-pool';
import type { Server } from '@streamfiddle/server';
import type { KafkaCluster, Worker, WorkerConfig } from '@streamfiddle/worker';
import { mkdirSync, readFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import type { Logger } from 'pino';
import { javaProgram } from '../programs/java-program';
import { createToolbox, type Toolbox } from '../programs/toolbox';
import { WEB_BUILD } from '../settings/installation';
import type { Settings } from '../settings/settings';
import { isDiskFull } from '../stores/disk-space';
import { runningStores, type StoreUrls } from '../stores/home';
import { inspectPostgres, inspectRedis } from '../stores/inspection';
import { Problem } from '../terminal/problem';
import { checkedJar } from './function-jars';
import type { Progress } from '../terminal/progress';
import { flinkSupply } from '../versions/flink-supply';
import { chooseSandbox, filesNamedBy } from './sandbox';

export interface Service {
  close(): Promise<void>;
}

/** The stores named by the settings, else those of the stack that is running on this home. */
export function sharedStores({ databaseUrl, redisUrl, home }: Settings): StoreUrls {
  const running = runningStores(home);
  databaseUrl ??= running?.databaseUrl;
  redisUrl ??= running?.redisUrl;
  if (databaseUrl === undefined || redisUrl === undefined) {
    throw new Problem(
      `Set ${databaseUrl === undefined ? 'DATABASE_URL' : 'REDIS_URL'}, ` +
        'or run "streamfiddle stores" beside this with the same STREAMFIDDLE_HOME.',
    );
  }
  return { databaseUrl, redisUrl };
}

/** Fails clearly, and before anything else is started, if a URL in the settings does not work. */
export async function checkGivenStores({ databaseUrl, redisUrl }: Settings): Promise<void> {
  if (databaseUrl !== undefined) await inspectPostgres(databaseUrl);
  if (redisUrl !== undefined) await inspectRedis(redisUrl);
}

/** On a large machine, V8 would let the heap grow to four times what is in use before collecting. */
function keepHeapSmall(): void {
  setFlagsFromString('--heap-growing-percent=50');
}

export async function launchServer(
  settings: Settings,
  { databaseUrl, redisUrl }: StoreUrls,
  logger: Logger,
  onStranger?: () => void,
): Promise<Server> {
  keepHeapSmall();
  const { startServer } = await import('@streamfiddle/server');
  const { host, port, publicUrl, trustProxy, limits } = settings;
  const { requestsPerMinute, runRetentionDays, roomRetentionDays } = settings;
  const hasPrivateStore = settings.databaseUrl === undefined || settings.redisUrl === undefined;
  return startServer({
    databaseUrl,
    redisUrl,
    host,
    port,
    publicUrl,
    trustProxy,
    limits,
    requestsPerMinute,
    runRetentionDays,
    roomRetentionDays,
    isDiskFull: hasPrivateStore ? () => isDiskFull(settings.home) : undefined,
    onStranger,
    webBuild: WEB_BUILD,
    logger: logger.child({ service: 'server' }),
  });
}

/** What an engine runs on. */
export interface EngineTools {
  javaHome: string;
  sandbox?: Sandbox;
}

export async function provideEngineTools(
  settings: Settings,
  toolbox: Toolbox,
  warn: (message: string) => void,
): Promise<EngineTools> {
  const { path: javaHome } = await toolbox.provide(javaProgram('java', settings.javaHome));
  const { sandbox, warning } = await chooseSandbox(settings.sandbox, javaHome, (program) =>
    toolbox.provide(program),
  );
  if (warning !== undefined) warn(warning);
  return { javaHome, sandbox };
}

export async function readKafkaFile(path: string): Promise<KafkaCluster[]> {
  const { readKafkaClusters } = await import('@streamfiddle/worker');
  try {
    return readKafkaClusters(readFileSync(path, 'utf8'));
  } catch (error) {
    throw new Problem(`STREAMFIDDLE_KAFKA_FILE cannot be used. ${(error as Error).message}.`);
  }
}

export interface WorkerHooks extends Pick<WorkerConfig, 'onCannotLaunch' | 'mayFetch'> {
  progress: Progress;
}

export async function launchWorker(
  { home, flinks, heapMegabytes, cluster, kafkaFile, limits, jars, ...settings }: Settings,
  { javaHome, sandbox }: EngineTools,
  stores: StoreUrls | Promise<StoreUrls>,
  logger: Logger,
  { progress, onCannotLaunch, mayFetch }: WorkerHooks,
): Promise<Worker> {
  keepHeapSmall();
  const { startWorker } = await import('@streamfiddle/worker');
  mkdirSync(home, { recursive: true, mode: 0o700 });
  const kafka = kafkaFile === undefined ? [] : await readKafkaFile(kafkaFile);
  const tools = { toolbox: createToolbox(progress), progress, javaHome: settings.javaHome };
  const [first, ...others] = flinks;
  return startWorker({
    stores,
    supplies: [flinkSupply(first, tools), ...others.map((flink) => flinkSupply(flink, tools))],
    mayFetch,
    home,
    javaHome,
    heapMegabytes,
    cluster,
    onCannotLaunch,
    kafka,
    functionJars: jars.map(checkedJar),
    sandbox: sandbox && { ...sandbox, readable: filesNamedBy(kafka) },
    limits,
    logger: logger.child({ service: 'worker' }),
  });
}
