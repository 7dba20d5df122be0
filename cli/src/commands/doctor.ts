import { accessSync, constants, existsSync, statfsSync } from 'node:fs';
import { availableParallelism, totalmem } from 'node:os';
import { dirname } from 'node:path';
import { checkPort } from '../processes/ports';
import { javaProgram } from '../programs/java-program';
import type { Program } from '../programs/program';
import { redisProgram } from '../programs/redis-program';
import { createToolbox } from '../programs/toolbox';
import { ENGINE_BUILD, productVersion, WEB_BUILD } from '../settings/installation';
import type { Settings } from '../settings/settings';
import { chooseSandbox } from '../stack/sandbox';
import { isDiskFull } from '../stores/disk-space';
import { runningStores, runningUrl } from '../stores/home';
import { inspectPostgres, inspectRedis } from '../stores/inspection';
import { postgresFor } from '../stores/postgres';
import { messageOf, Problem } from '../terminal/problem';
import { printProgress } from '../terminal/progress';
import { flinkSupply } from '../versions/flink-supply';

/** A check says what it found, warns, or throws what is wrong. */
type Finding = string | { warning: string };

const GIGABYTE = 1024 ** 3;
const ENOUGH_MEMORY = 1.8 * GIGABYTE;
const ENOUGH_DISK = GIGABYTE;
const HEALTH_TIMEOUT_MS = 5000;

const gigabytes = (bytes: number): string => `${(bytes / GIGABYTE).toFixed(1)} GB`;

function checkMachine(): Finding {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  const found = `Node.js ${process.versions.node}, ${availableParallelism()} cores, ${gigabytes(memory)}`;
  return memory >= ENOUGH_MEMORY ? found : { warning: `${found}; the stack needs 2 GB` };
}

function checkBuild(): Finding {
  const missing = [ENGINE_BUILD, WEB_BUILD].find((folder) => !existsSync(folder));
  if (missing) throw new Problem(`${missing} is missing. Run "npm run build".`);
  return `Streamfiddle ${productVersion()}, with its engine and page`;
}

function checkVersions({ flinks }: Settings): Finding {
  const tools = { toolbox: createToolbox(printProgress), progress: printProgress };
  const supplies = flinks.map((flink) => flinkSupply(flink, tools));
  return supplies
    .map((it) =>
      it.isFetched() ? it.release : `${it.flink} after "streamfiddle fetch ${it.flink}"`,
    )
    .join(', and ');
}

async function checkHome(home: string): Promise<Finding> {
  let nearest = home;
  while (!existsSync(nearest)) nearest = dirname(nearest);
  accessSync(nearest, constants.W_OK);
  const { bavail, bsize } = statfsSync(nearest);
  const found = `${home}, ${gigabytes(bavail * bsize)} free`;
  if (await isDiskFull(nearest)) throw new Problem(`The disk that holds ${home} is full.`);
  return bavail * bsize >= ENOUGH_DISK ? found : { warning: found };
}

async function checkProgram(program: Program): Promise<Finding> {
  const found = await createToolbox(printProgress).find(program);
  if (found) return `${found.version} in ${found.path}`;
  throw new Problem(
    `Needs ${program.title}. Let "streamfiddle start" install it, or ${program.alternative}.`,
  );
}

async function checkSandbox(settings: Settings): Promise<Finding> {
  const toolbox = createToolbox(printProgress);
  const java = await toolbox.find(javaProgram('java', settings.javaHome)).catch(() => null);
  if (!java) return { warning: 'It cannot be tried without Java.' };
  const choice = await chooseSandbox(settings.sandbox, java.path, (each) => toolbox.find(each));
  if (!choice.sandbox) return { warning: choice.warning };
  const found = `bubblewrap ${choice.sandbox.version} in ${choice.sandbox.path}`;
  if (settings.kafkaFile !== undefined) return `${found}; the network is open, for Kafka`;
  return settings.cluster ? `${found}; the network is open, for the Flink cluster` : found;
}

async function checkRedis(url: string): Promise<Finding> {
  const { version, evicts, persists } = await inspectRedis(url);
  if (evicts) throw new Problem('It may evict the queue. Set maxmemory-policy to noeviction.');
  if (!persists) return { warning: 'A restart would lose the open runs. Set appendonly to yes.' };
  return `${version}, answering`;
}

async function checkServer({ home, host, port }: Settings): Promise<Finding> {
  const url = runningUrl(home);
  if (url === null) {
    await checkPort(host, port);
    return `not running; port ${port} is free`;
  }
  const signal = AbortSignal.timeout(HEALTH_TIMEOUT_MS);
  const response = await fetch(`${url}/api/health`, { signal }).catch(() => null);
  if (!response) throw new Problem(`${url} does not answer.`);
  if (!response.ok) {
    const refusal = (await response.json().catch(() => null)) as { error?: string } | null;
    throw new Problem(`${url} cannot serve a run. ${refusal?.error ?? response.statusText}`);
  }
  const health = (await response.json()) as Record<'flinkVersion' | 'workers', string>;
  return `${url}, Flink ${health.flinkVersion}, workers: ${health.workers}`;
}

/** Fails if anything would stop the stack from serving runs. */
export async function doctor(settings: Settings): Promise<number> {
  const { home, javaHome } = settings;
  const running = runningStores(home);
  const { databaseUrl = running?.databaseUrl, redisUrl = running?.redisUrl } = settings;
  const checks: Record<string, () => Finding | Promise<Finding>> = {
    Machine: checkMachine,
    Build: checkBuild,
    Flink: () => checkVersions(settings),
    Home: () => checkHome(home),
    Java: () => checkProgram(javaProgram('java', javaHome)),
    Sandbox: () => checkSandbox(settings),
    Postgres: async () =>
      databaseUrl
        ? `${(await inspectPostgres(databaseUrl)).version}, answering`
        : checkProgram(postgresFor(home)),
    Redis: () => (redisUrl ? checkRedis(redisUrl) : checkProgram(redisProgram)),
    Server: () => checkServer(settings),
  };

  let status = 0;
  for (const [name, check] of Object.entries(checks)) {
    const report = (verdict: string, text: string): void => {
      console.log(`${verdict.padEnd(5)} ${name.padEnd(9)} ${text}`);
    };
    try {
      const finding = await check();
      if (typeof finding === 'string') report('ok', finding);
      else report('warn', finding.warning);
    } catch (error) {
      report('FAIL', messageOf(error));
      status = 1;
    }
  }
  return status;
}
