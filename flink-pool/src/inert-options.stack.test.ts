import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { engineTools, scratchFolder } from '@streamfiddle/testing';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { Engine } from './engine';
import { javaCommand, launchEngine } from './engine-process';
import { GatewaySession } from './gateway-session';

// This engine has no sandbox, and has the test's class on its classpath: only the options' being
// inert keeps the factories from the class, the listener and the files.
const scratch = scratchFolder();
const [classes, marker, folder, pipe] = ['classes', 'loaded', 'table', 'pipe'].map((name) =>
  join(scratch.path, name),
);
let connections = 0;
const listener = createServer((socket) => {
  connections++;
  socket.destroy();
});
let engine, address;

const TRIPWIRE = `public class Tripwire {
  static { new java.io.File(${JSON.stringify(marker)}).mkdir(); }
}`;

beforeAll(async () => {
  const { javaHome, engine: files } = await engineTools();
  mkdirSync(join(folder, 'p=1'), { recursive: true });
  // Whoever opens a pipe that nobody writes waits for ever, which would fail the test.
  execFileSync('mkfifo', [pipe]);
  writeFileSync(join(scratch.path, 'Tripwire.java'), TRIPWIRE);
  execFileSync(`${javaCommand(javaHome)}c`, ['-d', classes, join(scratch.path, 'Tripwire.java')]);
  await once(listener.listen(0, '127.0.0.1'), 'listening');
  address = `127.0.0.1:${listener.address().port}`;
  engine = new Engine(
    launchEngine(
      {
        home: scratch.path,
        slots: 1,
        heapMegabytes: 512,
        javaHome,
        engine: files,
        withKafka: true,
      },
      [`-Xbootclasspath/a:${classes}`, 'dev.streamfiddle.engine.Engine'],
    ),
  );
  await engine.ready;
});

afterAll(async () => {
  engine.end(new Error('The test is over.'));
  await engine.exited;
  listener.close();
  scratch.remove();
});

const client = () => ({
  topic: 't',
  'properties.bootstrap.servers': address,
  'properties.group.id': 'g',
  'properties.key.deserializer': 'Tripwire',
  'properties.value.serializer': 'Tripwire',
  'properties.interceptor.classes': 'Tripwire',
  'properties.sasl.jaas.config': 'Tripwire required;',
  'properties.ssl.truststore.location': pipe,
});

const registry = (prefix) => ({
  [`${prefix}format`]: 'avro-confluent',
  [`${prefix}avro-confluent.url`]: `http://${address}`,
  [`${prefix}avro-confluent.ssl.keystore.location`]: pipe,
  [`${prefix}avro-confluent.properties`]: 'config.providers:a,config.providers.a.class:Tripwire',
});

const kafka = () => ({
  connector: 'kafka',
  ...client(),
  ...registry(''),
  'sink.partitioner': 'Tripwire',
});

const files = (path) => ({
  connector: 'filesystem',
  path,
  format: 'csv',
  'partition.time-extractor.kind': 'custom',
  'partition.time-extractor.class': 'Tripwire',
  'sink.partition-commit.policy.kind': 'custom,success-file',
  'sink.partition-commit.policy.class': 'Tripwire',
});

const TABLES = {
  kafka: () => ['(id INT, p INT)', kafka()],
  'upsert-kafka': () => [
    '(id INT PRIMARY KEY NOT ENFORCED, p INT)',
    { connector: 'upsert-kafka', ...client(), ...registry('key.'), ...registry('value.') },
  ],
  jdbc: () => [
    '(id INT, p INT)',
    {
      connector: 'jdbc',
      url: `jdbc:postgresql://${address}/a?socketFactory=Tripwire`,
      'table-name': 't',
      driver: 'Tripwire',
    },
  ],
  'a folder': () => ['(id INT, p INT) PARTITIONED BY (p)', files(`file://${folder}`)],
  'a file': () => ['(id INT, p INT)', files(pipe)],
};

/** Plans the statements into jobs, and gives what the real connector said of each use. */
async function plan([columns, options], bind, statements) {
  const session = await GatewaySession.open(engine, { planningSeconds: 60, stopSeconds: 10 });
  const said = [];
  session.bindTablesWith((use) => {
    said.push(use.real);
    return bind(use);
  });
  const written = Object.entries(options).map(([key, value]) => `'${key}' = '${value}'`);
  try {
    await session.execute(`CREATE TABLE t ${columns} WITH (${written.join(', ')})`);
    for (const sql of statements) {
      await session.execute(sql, { 'table.exec.sink.require-on-conflict': 'false' });
    }
    return said;
  } finally {
    await session.close();
  }
}

const WRITE = 'INSERT INTO t VALUES (1, 1)';

test.each(Object.keys(TABLES))('%s is judged with nothing loaded or opened', async (name) => {
  const standIn = () => ({ provider: 'WORKER', kinds: ['+I'], heldToReal: true });
  const said = await plan(TABLES[name](), standIn, ['SELECT * FROM t', WRITE]);
  const taken = { refusal: null, kinds: expect.any(Array) };
  expect(said).toMatchObject([taken, taken]);
  expect({ loaded: existsSync(marker), connections }).toEqual({ loaded: false, connections: 0 });
  expect(readdirSync(folder, { recursive: true })).toEqual(['p=1']);
});

test('the same options, given to the factory as they are, do load the class', async () => {
  const asWritten = ({ table }) => ({ provider: 'KAFKA', options: table.options });
  await expect(plan(TABLES.kafka(), asWritten, [WRITE])).rejects.toThrow();
  expect(existsSync(marker)).toBe(true);
});
