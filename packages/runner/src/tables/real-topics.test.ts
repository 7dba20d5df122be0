import { expect, test } from 'vitest';
import { readKafkaClusters } from './kafka-settings';
import { bindRealTopic } from './real-topics';

const login = 'org.apache.kafka.Login required username="u" password="hunter2";';
const cluster = {
  brokers: ['a.test:9092', 'b.test:9092'],
  read: ['orders'],
  write: ['class.*'],
  properties: { 'sasl.jaas.config': login },
  registry: { url: 'https://registry.test', options: { 'basic-auth.user-info': 'u:hunter2' } },
};
const settings = (changes = {}) => JSON.stringify({ clusters: [{ ...cluster, ...changes }] });
const orders = {
  connector: 'kafka',
  topic: 'orders',
  'properties.bootstrap.servers': 'B.test:9092',
};

function bind(role, changes, clusters = readKafkaClusters(settings())) {
  const options = { ...orders, ...changes };
  const notices = [];
  const use = { role, table: { name: 't', options, connector: options.connector } };
  const binding = bindRealTopic(use, clusters, { notice: (message) => notices.push(message) });
  return { binding, notices: notices.join('\n') };
}

test('addresses and credentials are the operator’s, and a visitor’s other options are dropped', () => {
  const { binding, notices } = bind('source', {
    'value.format': 'avro-confluent',
    'value.avro-confluent.schema-registry.url': 'https://registry.test/',
    'value.avro-confluent.subject': 'another-value',
    'value.avro-confluent.properties.schema.registry.url': 'https://other.test',
    'key.format': 'json',
    'key.json.ignore-parse-errors': 'true',
    'scan.startup.mode': 'group-offsets',
    'properties.group.id': 'billing',
    'properties.sasl.jaas.config': 'mine',
    'sink.partitioner': 'some.Class',
  });
  expect(binding.options).toEqual({
    connector: 'kafka',
    topic: 'orders',
    'value.format': 'avro-confluent',
    'key.format': 'json',
    'key.json.ignore-parse-errors': 'true',
    'scan.startup.mode': 'earliest-offset',
    'properties.bootstrap.servers': 'a.test:9092,b.test:9092',
    'properties.sasl.jaas.config': `org.apache.flink.kafka.shaded.${login}`,
    'value.avro-confluent.url': 'https://registry.test',
    'value.avro-confluent.basic-auth.user-info': 'u:hunter2',
  });
  expect(notices).toContain("ignored: 'properties.group.id', 'properties.sasl.jaas.config'");
  expect(notices).not.toContain('hunter2');
});

test.each([
  ['source', { topic: 'orders;class.a' }],
  ['sink', { topic: 'class.totals' }],
])('a %s with %j is real', (role, changes) => {
  expect(bind(role, changes).binding.provider).toBe('KAFKA');
});

test.each([
  ['source', { 'properties.bootstrap.servers': 'a.test:9092,other.test:9092' }, ''],
  ['source', { 'properties.bootstrap.servers': undefined }, ''],
  ['source', { connector: 'dynamic-kafka' }, ''],
  ['source', { topic: 'orders;payroll' }, "'payroll' is not open for reading"],
  ['source', { topic: "class.a';'payroll" }, 'is not open for reading'],
  ['source', { topic: undefined, 'topic-pattern': '.*' }, 'must name its topics'],
  ['sink', {}, "'orders' is not open for writing"],
  ['sink', { topic: 'class.a;class.b' }, 'must name one topic'],
  ['source', { format: 'debezium-avro-confluent' }, 'the formats here are'],
  [
    'source',
    { format: 'avro-confluent', 'avro-confluent.url': 'https://other.test' },
    'registry is not known',
  ],
])('a %s with %j stays a stand-in', (role, changes, reason) => {
  expect(bind(role, changes)).toEqual({ binding: null, notices: expect.stringContaining(reason) });
});

test('without settings, nothing is real', () => {
  expect(bind('source', {}, [])).toEqual({ binding: null, notices: '' });
});

test.each([
  ['{"password": hunter2}', 'not valid JSON'],
  [settings({ brokers: [] }), 'clusters.0.brokers'],
  [settings({ topics: ['a'] }), 'topics'],
  [
    settings({ properties: { 'sasl.jaas.config': 'Login required password=hunter2 x' } }),
    'sasl.jaas.config',
  ],
  [settings({ registry: { url: 'https://u:hunter2@registry.test' } }), 'no password'],
])('bad settings %# are refused without being quoted', (text, cause) => {
  expect(() => readKafkaClusters(text)).toThrow(cause);
  expect(() => readKafkaClusters(text)).not.toThrow('hunter2');
});
