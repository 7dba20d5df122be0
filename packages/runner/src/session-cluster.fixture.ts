import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { builtInEngine, javaCommand } from '@streamfiddle/flink-pool';
import { freePort, scratchFolder, until } from '@streamfiddle/testing';

/** As on a Flink distribution, tasks see neither the planner nor anything of Streamfiddle's. */
function distributionJars() {
  return ['lib', 'stock']
    .map((folder) => join(builtInEngine().jars, folder))
    .flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)))
    .filter((jar) => !/planner|sql-gateway|datafaker/.test(jar));
}

/** A JobManager and two TaskManagers of one slot each, as three processes on loopback. */
export async function startSessionCluster() {
  const scratch = scratchFolder();
  const [restPort, rpcPort] = [await freePort(), await freePort()];
  const hosts = [
    'jobmanager.rpc.address',
    'jobmanager.bind-host',
    'taskmanager.host',
    'taskmanager.bind-host',
    'rest.address',
    'rest.bind-address',
  ];
  const sizes = {
    'task.heap.size': 128,
    'task.off-heap.size': 0,
    'framework.heap.size': 64,
    'framework.off-heap.size': 64,
    'managed.size': 64,
    'network.min': 32,
    'network.max': 32,
    'jvm-metaspace.size': 256,
    'jvm-overhead.min': 64,
    'jvm-overhead.max': 64,
  };
  const settings = [
    ...hosts.map((key) => `${key}: 127.0.0.1`),
    ...Object.entries(sizes).map(([key, megabytes]) => `taskmanager.memory.${key}: ${megabytes}m`),
    `rest.port: ${restPort}`,
    `jobmanager.rpc.port: ${rpcPort}`,
    'taskmanager.cpu.cores: 1',
    'cluster.registration.error-delay: 200ms',
  ];
  writeFileSync(join(scratch.path, 'config.yaml'), settings.join('\n'));

  const launch = (main) =>
    spawn(
      javaCommand(),
      [
        ...[
          '-Xmx256m',
          '-Dorg.slf4j.simpleLogger.defaultLogLevel=error',
          '-XX:TieredStopAtLevel=1',
          '-XX:+UseSerialGC',
          `-Djava.io.tmpdir=${scratch.path}`,
        ],
        ...['lang', 'util'].map((name) => `--add-opens=java.base/java.${name}=ALL-UNNAMED`),
        ...['-cp', distributionJars().join(delimiter), `org.apache.flink.runtime.${main}`],
        ...['--configDir', scratch.path],
      ],
      { stdio: ['ignore', 'ignore', 'inherit'] },
    );
  const processes = [
    'entrypoint.StandaloneSessionClusterEntrypoint',
    'taskexecutor.TaskManagerRunner',
    'taskexecutor.TaskManagerRunner',
  ].map(launch);
  const exits = processes.map((child) => once(child, 'close'));

  const url = `http://127.0.0.1:${restPort}`;
  const overview = async () => (await fetch(`${url}/overview`)).json();
  return {
    url,
    overview,
    ready: () => until(async () => (await overview()).taskmanagers === 2, { timeoutMs: 100_000 }),
    async close() {
      for (const child of processes) child.kill('SIGKILL');
      await Promise.all(exits);
      scratch.remove();
    },
  };
}
