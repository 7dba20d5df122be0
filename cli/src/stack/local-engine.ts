import { deferred } from '@streamfiddle/core/async';
import type { Flink } from '@streamfiddle/core/fiddles';
import { createExecutor, type Executor, type KafkaCluster } from '@streamfiddle/runner';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createToolbox } from '../programs/toolbox';
import type { Settings } from '../settings/settings';
import { Problem } from '../terminal/problem';
import { printProgress } from '../terminal/progress';
import { flinkSupply } from '../versions/flink-supply';
import { checkedJar } from './function-jars';
import { createLogger } from './logger';
import { filesNamedBy } from './sandbox';
import { provideEngineTools } from './services';

/** A runner and its engine in this process, with no server and no stores. */
export interface LocalEngine {
  executor: Executor;
  /** Resolves when it can run something. Rejects with a Problem if it never will. */
  ready: Promise<void>;
  close(): Promise<void>;
}

export interface LocalEngineOptions {
  flink: Flink;
  jars: string[];
  kafka?: KafkaCluster[];
  cluster?: Settings['cluster'];
}

/** Unlike a validation, a run waits for the engine however long that takes. */
export async function whenReady(executor: Executor): Promise<void> {
  const empty = { schema: '', query: '', mode: 'streaming', data: {}, keepOpen: false } as const;
  await executor.execute(empty, { emit: () => undefined }).outcome;
}

export async function startLocalEngine(
  settings: Settings,
  { flink, jars, kafka = [], cluster }: LocalEngineOptions,
): Promise<LocalEngine> {
  const functionJars = jars.map(checkedJar);
  const toolbox = createToolbox(printProgress);
  const { javaHome, sandbox } = await provideEngineTools(settings, toolbox, printProgress);
  const engine = await flinkSupply(flink, {
    toolbox,
    progress: printProgress,
    javaHome: settings.javaHome,
  }).provide();
  const home = mkdtempSync(join(tmpdir(), 'streamfiddle-'));
  const ready = deferred<undefined>();
  const executor = createExecutor({
    engine,
    home,
    javaHome,
    functionJars,
    kafka,
    cluster,
    sandbox: sandbox && { ...sandbox, readable: filesNamedBy(kafka) },
    // Nobody is typing here, so a validation may take as long as planning does.
    limits: { ...settings.limits, checkSeconds: settings.limits.planningSeconds },
    heapMegabytes: settings.heapMegabytes,
    logger: createLogger(settings.logLevel ?? 'silent', 'stderr'),
    onCannotLaunch: (cause) => ready.reject(new Problem(`Flink cannot start. ${cause}`)),
  });
  void whenReady(executor).then(() => ready.resolve(undefined));
  return {
    executor,
    ready: ready.promise,
    async close() {
      await executor.close();
      rmSync(home, { recursive: true, force: true });
    },
  };
}
