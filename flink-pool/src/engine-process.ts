import {
  spawn,
  type ChildProcessWithoutNullStreams,
  type SpawnOptionsWithoutStdio,
} from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { Readable } from 'node:stream';
import { json } from 'node:stream/consumers';
import { builtInEngine, type EngineFiles } from './engine-files';
import { confinedJava, type Sandbox } from './sandbox';

/** A Flink session cluster that the operator runs. */
export interface OutsideCluster {
  /** Its JobManager's REST address. */
  url: string;
  /** This machine's address as the cluster's TaskManagers reach it. */
  engineHost: string;
}

export interface LaunchOptions {
  /** By default the built-in one. */
  engine?: EngineFiles;
  cluster?: OutsideCluster;
  /** Each engine makes its own temporary folder in here. */
  home: string;
  slots: number;
  heapMegabytes: number;
  /** What one row may cost a job: CPU time, and the rows that are made of it. */
  rowBudget?: { rowSeconds: number; rowsFromOneRow: number };
  javaHome?: string;
  /** Adds the Kafka connector and its formats to the classpath. */
  withKafka?: boolean;
  /** The real paths of the jars whose classes CREATE FUNCTION may name. */
  functionJars?: string[];
  /** Needs `javaHome`. It leaves the network open for Kafka or an outside cluster. */
  sandbox?: Sandbox;
}

/** Killing it kills the JVM. In a sandbox, a JVM's death by a signal is the status 128 + signal. */
export interface EngineProcess extends ChildProcessWithoutNullStreams {
  /** Not `pid`, which in a sandbox is bubblewrap's. Known by the time that the JVM speaks. */
  jvmPid?: number;
}

const ENGINE_CLASS = 'dev.streamfiddle.engine.Engine';
const FOLDER_PREFIX = 'engine-';

export function javaCommand(javaHome = process.env.JAVA_HOME): string {
  return javaHome ? join(javaHome, 'bin', 'java') : 'java';
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/** Also clears the folders of workers that were killed before they could do so. */
function createFolder(home: string): string {
  mkdirSync(home, { recursive: true });
  for (const name of readdirSync(home).filter((each) => each.startsWith(FOLDER_PREFIX))) {
    const owner = Number.parseInt(name.slice(FOLDER_PREFIX.length));
    if (owner > 0 && !isAlive(owner)) rmSync(join(home, name), { recursive: true, force: true });
  }
  return mkdtempSync(join(home, `${FOLDER_PREFIX}${process.pid}-`));
}

function clusterArguments(cluster: OutsideCluster | undefined): string[] {
  if (!cluster) return [];
  return [
    `-Dstreamfiddle.cluster.url=${cluster.url}`,
    `-Dstreamfiddle.cluster.engine-host=${cluster.engineHost}`,
  ];
}

function functionArguments(jars: string[] = []): string[] {
  if (jars.length === 0) return [];
  return [
    '-Djava.system.class.loader=dev.streamfiddle.engine.functions.FunctionJars',
    `-Dstreamfiddle.function-jars=${jars.join(delimiter)}`,
  ];
}

function budgetArguments({ rowBudget }: LaunchOptions): string[] {
  if (!rowBudget) return [];
  return [
    `-Dstreamfiddle.row-seconds=${rowBudget.rowSeconds}`,
    `-Dstreamfiddle.rows-from-one-row=${rowBudget.rowsFromOneRow}`,
  ];
}

/** Planning chases pointers all over the heap, which is a few percent quicker on large pages. */
function hasHugePages(): boolean {
  return existsSync('/sys/kernel/mm/transparent_hugepage');
}

function javaArguments(folder: string, options: LaunchOptions): string[] {
  const { slots, heapMegabytes, cluster, withKafka } = options;
  const libraries = withKafka ? ['lib', 'kafka'] : ['lib'];
  const { classes, jars } = options.engine ?? builtInEngine();
  if (!existsSync(join(classes, 'engine.jar'))) {
    throw new Error(`The engine is not built in ${classes}. Run "npm run build".`);
  }
  return [
    `-Xmx${heapMegabytes}m`,
    `-Xms${Math.min(heapMegabytes, 384)}m`,
    '-Xss2m',
    // Jobs last milliseconds, so the optimising compiler would only compete with them for CPU.
    '-XX:TieredStopAtLevel=1',
    // Most of a run's code is called only a few times in it, and would stay interpreted for long.
    '-XX:CompileThresholdScaling=0.1',
    // A window clears its buffer each time it fires, with 130,000 calls of this.
    '-XX:CompileCommand=quiet',
    '-XX:CompileCommand=inline,org.apache.flink.core.memory.MemorySegment::putInt',
    '-XX:ReservedCodeCacheSize=160m',
    '-XX:+UseSerialGC',
    ...(hasHugePages() ? ['-XX:+UseTransparentHugePages'] : []),
    '-XX:MetaspaceSize=256m',
    '-XX:MaxMetaspaceSize=512m',
    '-XX:-UsePerfData',
    // glibc keeps what ended jobs have freed, 50 MB for each thousand. Java 17.0.9 has this flag.
    '-XX:+IgnoreUnrecognizedVMOptions',
    '-XX:+UnlockExperimentalVMOptions',
    '-XX:TrimNativeHeapInterval=5000',
    // Standard output carries the protocol.
    '-XX:+DisplayVMOutputToStderr',
    '-Xlog:disable',
    '-Xlog:all=warning:stderr',
    ...['lang', 'util', 'util.concurrent', 'util.concurrent.atomic', 'time', 'nio', 'net'].map(
      (name) => `--add-opens=java.base/java.${name}=ALL-UNNAMED`,
    ),
    '-Dfile.encoding=UTF-8',
    '-Duser.timezone=UTC',
    '-Duser.language=en',
    '-Duser.country=US',
    `-Duser.home=${folder}`,
    `-Djava.io.tmpdir=${folder}`,
    `-Dstreamfiddle.slots=${slots}`,
    `-Dstreamfiddle.jars=${jars}`,
    ...clusterArguments(cluster),
    ...functionArguments(options.functionJars),
    ...budgetArguments(options),
    `-javaagent:${join(classes, 'engine.jar')}`,
    '-cp',
    [join(classes, 'engine.jar'), ...libraries.map((each) => join(jars, each, '*'))].join(
      delimiter,
    ),
  ];
}

function spawnOptions(folder: string): SpawnOptionsWithoutStdio {
  return {
    cwd: folder,
    env: { PATH: process.env.PATH, LC_ALL: 'C.UTF-8', MALLOC_ARENA_MAX: '2' },
    // Out of reach of the terminal, and of its Ctrl-C, so that runs can be ended in order first.
    detached: true,
  };
}

function spawnBare(folder: string, args: string[], { javaHome }: LaunchOptions): EngineProcess {
  const child = spawn(javaCommand(javaHome), args, spawnOptions(folder));
  return Object.assign(child, { jvmPid: child.pid });
}

function spawnConfined(
  folder: string,
  args: string[],
  {
    javaHome,
    cluster,
    withKafka = false,
    functionJars = [],
    engine = builtInEngine(),
  }: LaunchOptions,
  sandbox: Sandbox,
): EngineProcess {
  if (javaHome === undefined) throw new Error('A sandbox needs to know where Java is.');
  const network = withKafka || cluster !== undefined;
  const java = confinedJava(sandbox, {
    javaHome,
    readable: [engine.classes, engine.jars, ...functionJars],
    folder,
    network,
  });
  const child: EngineProcess = spawn(sandbox.path, ['--info-fd', '3', ...java, ...args], {
    ...spawnOptions(folder),
    stdio: ['pipe', 'pipe', 'pipe', 'pipe'],
  });
  // Bubblewrap writes this before it lets the JVM start.
  json(child.stdio[3] as Readable).then(
    (info) => (child.jvmPid = (info as { 'child-pid': number })['child-pid']),
    () => undefined,
  );
  // Killed in its first moments, bubblewrap leaves a child that is not yet tied to it.
  child.once('exit', () => killGroup(child));
  return child;
}

function killGroup({ pid }: EngineProcess): void {
  try {
    if (pid !== undefined) process.kill(-pid, 'SIGKILL');
  } catch {
    // Nothing was left.
  }
}

/**
 * Starts a JVM with a folder of its own and none of the worker's environment, so no credentials.
 * `main` is a class and its arguments.
 */
export function launchEngine(options: LaunchOptions, main = [ENGINE_CLASS]): EngineProcess {
  const folder = createFolder(options.home);
  const args = [...javaArguments(folder, options), ...main];
  const child = options.sandbox
    ? spawnConfined(folder, args, options, options.sandbox)
    : spawnBare(folder, args, options);
  child.once('close', () => {
    rmSync(folder, { recursive: true, force: true });
  });
  return child;
}
