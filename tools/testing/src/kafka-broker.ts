import { freePort, ROOT, startTethered } from '@streamfiddle/cli';
import { execFile } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { scratchFolder } from './scratch';
import { until } from './until';

export interface KafkaRecord {
  topic: string;
  timestamp: number;
  key: string | null;
  value: string | null;
  headers: [name: string, value: string | null][];
}

export interface KafkaBroker {
  address: string;
  /** Takes clients without a password. */
  openAddress: string;
  /** The client properties that it demands. */
  login: Record<string, string>;
  /** In order, each to its topic's one partition. */
  produce(records: KafkaRecord[]): Promise<void>;
  close(): Promise<void>;
}

const run = promisify(execFile);
const LOGIN_MODULE = 'org.apache.kafka.common.security.plain.PlainLoginModule required';
const START_TIMEOUT_MS = 120_000;

function brokerSettings(folder: string, ports: number[], password: string): string {
  const [client, peer, controller] = ports.map((port) => `127.0.0.1:${port}`) as [
    string,
    string,
    string,
  ];
  return `process.roles=broker,controller
node.id=1
listeners=CLIENT://${client},PEER://${peer},CONTROLLER://${controller}
listener.security.protocol.map=CLIENT:SASL_PLAINTEXT,PEER:PLAINTEXT,CONTROLLER:PLAINTEXT
inter.broker.listener.name=PEER
controller.listener.names=CONTROLLER
controller.quorum.voters=1@${controller}
sasl.enabled.mechanisms=PLAIN
listener.name.client.plain.sasl.jaas.config=${LOGIN_MODULE} user_fiddle="${password}";
log.dirs=${join(folder, 'logs')}
log.retention.ms=-1
log.cleaner.dedupe.buffer.size=2097152
`;
}

function lineOf({ topic, timestamp, key, value, headers }: KafkaRecord): string {
  const bytes = (text: string | null): string =>
    text === null ? '-' : Buffer.from(text).toString('base64');
  const named = headers.flatMap(([name, text]) => [name, bytes(text)]);
  return [topic, timestamp, bytes(key), bytes(value), ...named].join(',');
}

/** A real one-node Kafka on loopback, which wants a password and makes topics as they are written. */
export async function startKafkaBroker(password: string): Promise<KafkaBroker> {
  const scratch = scratchFolder();
  const [settings, classpath] = [
    join(scratch.path, 'broker.properties'),
    join(scratch.path, 'jars'),
  ];
  const pom = join(ROOT, 'tools', 'testing', 'kafka', 'pom.xml');
  await run('mvn', [
    '-B',
    '-q',
    '-f',
    pom,
    'dependency:build-classpath',
    `-Dmdep.outputFile=${classpath}`,
  ]);
  const [port, openPort] = [await freePort(), await freePort()];
  const openAddress = `127.0.0.1:${openPort}`;
  writeFileSync(
    settings,
    brokerSettings(scratch.path, [port, openPort, await freePort()], password),
  );

  const command = process.env.JAVA_HOME ? join(process.env.JAVA_HOME, 'bin', 'java') : 'java';
  const options = [
    '-Xmx256m',
    '-XX:TieredStopAtLevel=1',
    '-XX:+UseSerialGC',
    '-cp',
    readFileSync(classpath, 'utf8'),
  ];
  await run(command, [
    ...options,
    'kafka.tools.StorageTool',
    'format',
    '-c',
    settings,
    '-t',
    'c3RyZWFtZmlkZGxlLXRlcw',
  ]);
  const broker = await startTethered({
    command,
    args: [...options, 'kafka.Kafka', settings],
    output: 'ignore',
  });
  await until(() => accepts(port), { what: 'the broker to listen', timeoutMs: START_TIMEOUT_MS });
  return {
    address: `127.0.0.1:${port}`,
    openAddress,
    login: {
      'security.protocol': 'SASL_PLAINTEXT',
      'sasl.mechanism': 'PLAIN',
      'sasl.jaas.config': `${LOGIN_MODULE} username="fiddle" password="${password}";`,
    },
    async produce(records) {
      const producing = run(command, [...options, join(pom, '..', 'Produce.java'), openAddress]);
      producing.child.stdin?.end(records.map(lineOf).join('\n'));
      await producing;
    },
    async close() {
      broker.child.kill('SIGKILL');
      await broker.exited;
      scratch.remove();
    },
  };
}

function accepts(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect(port, '127.0.0.1', () => {
      socket.destroy();
      resolve(true);
    }).on('error', () => resolve(false));
  });
}
