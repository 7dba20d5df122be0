import type { Binding, TableUse } from '@streamfiddle/flink-pool';
import type { RunScope } from '../run-scope';
import type { KafkaCluster } from './kafka-settings';

type Options = Record<string, string>;

const FORMATS = ['json', 'csv', 'avro', 'avro-confluent', 'raw'];
const FORMAT_KEYS = ['format', 'key.format', 'value.format'];
const BROKERS = 'properties.bootstrap.servers';
const STARTUP = 'scan.startup.mode';
const REGISTRY_URL = /^(key\.|value\.)?avro-confluent\.(schema-registry\.)?url$/;

/** What a visitor may choose. None of these names a host, a file, a class or a consumer group. */
const CHOSEN_OPTIONS = [
  /^(connector|topic|(key\.|value\.)?format|key\.fields(-prefix)?|value\.fields-include)$/,
  /^scan\.(startup|bounded)\.(mode|specific-offsets|timestamp-millis)$/,
  /^scan\.watermark\.(idle-timeout|emit\.strategy)$/,
  /^(key\.|value\.)?(json|csv|avro|raw)\.[\w.-]+$/,
];

/** Flink's connector carries its own copy of the Kafka client, under another package name. */
function relocated(value: string): string {
  return value.replace(/^\s*(?=org\.apache\.kafka\.)/, 'org.apache.flink.kafka.shaded.');
}

function listed(text: string | undefined, separator: string): string[] {
  return (text ?? '').split(separator).map((item) => item.trim());
}

function allows(patterns: string[], topic: string): boolean {
  const matches = (pattern: string): boolean =>
    pattern.endsWith('*') ? topic.startsWith(pattern.slice(0, -1)) : topic === pattern;
  return /^[\w.-]+$/.test(topic) && patterns.some(matches);
}

/** The prefixes of the options of each avro-confluent format that the table uses. */
function registryPrefixes(options: Options): string[] {
  return FORMAT_KEYS.filter((key) => options[key] === 'avro-confluent').map((key) =>
    key.replace('format', 'avro-confluent.'),
  );
}

/** Why a table on one of the operator's clusters stays a stand-in all the same. */
function obstacle({ role, table: { options } }: TableUse, cluster: KafkaCluster): string | null {
  const topics = listed(options.topic, ';');
  if (options.topic === undefined || (role === 'sink' && topics.length > 1)) {
    return `it must name ${role === 'sink' ? 'one topic' : 'its topics'} in 'topic'`;
  }
  const open = role === 'sink' ? cluster.write : [...cluster.read, ...cluster.write];
  const closed = topics.find((topic) => !allows(open, topic));
  if (closed !== undefined) {
    return `the topic '${closed}' is not open for ${role === 'sink' ? 'writing' : 'reading'} here`;
  }
  if (FORMAT_KEYS.some((key) => !FORMATS.includes(options[key] ?? 'raw'))) {
    return `the formats here are ${FORMATS.join(', ')}`;
  }
  const bare = (url: string | undefined): string | undefined => url?.trim().replace(/\/$/, '');
  const knowsRegistry = (prefix: string): boolean =>
    cluster.registry !== undefined &&
    bare(options[`${prefix}url`] ?? options[`${prefix}schema-registry.url`]) ===
      bare(cluster.registry.url);
  return registryPrefixes(options).every(knowsRegistry)
    ? null
    : 'its schema registry is not known here';
}

/** The operator's addresses and credentials. The visitor's own are only ever compared with them. */
function operatorOptions(
  options: Options,
  { brokers, properties, registry }: KafkaCluster,
): Options {
  const registryOptions = Object.entries({ ...registry?.options, url: registry?.url ?? '' });
  return Object.fromEntries([
    ...Object.entries(properties).map(([key, value]) => [`properties.${key}`, relocated(value)]),
    [BROKERS, brokers.join(',')],
    ...registryPrefixes(options).flatMap((prefix) =>
      registryOptions.map(([key, value]) => [prefix + key, value]),
    ),
  ]) as Options;
}

/** Binds a Kafka table to its real topic, if the operator allows that. Null leaves it a stand-in. */
export function bindRealTopic(
  use: TableUse,
  clusters: readonly KafkaCluster[],
  scope: Pick<RunScope, 'notice'>,
): Binding | null {
  const { role, table } = use;
  const { options } = table;
  if (table.connector !== 'kafka' && table.connector !== 'upsert-kafka') return null;
  const named = listed(options[BROKERS]?.toLowerCase(), ',');
  const candidates = clusters.filter(({ brokers }) =>
    named.every((broker) => brokers.some((known) => known.toLowerCase() === broker)),
  );
  const cluster = candidates.find((each) => obstacle(use, each) === null) ?? candidates[0];
  if (!cluster) return null;
  const notice = (message: string): void => scope.notice(message, table.name);
  const reason = obstacle(use, cluster);
  if (reason !== null) {
    notice(`${table.name} is not connected to Kafka: ${reason}.`);
    return null;
  }

  const chosen: Options = {};
  const ignored: string[] = [];
  for (const [key, value] of Object.entries(options)) {
    if (CHOSEN_OPTIONS.some((pattern) => pattern.test(key))) chosen[key] = value;
    else if (key !== BROKERS && !REGISTRY_URL.test(key)) ignored.push(`'${key}'`);
  }
  const verb = role === 'sink' ? 'writes to' : 'reads';
  const topic = `the real Kafka topic '${options.topic ?? ''}'`;
  scope.notice(`${table.name} ${verb} ${topic}.`, table.name, { real: true });
  if (ignored.length > 0)
    notice(`These options of ${table.name} are ignored: ${ignored.sort().join(', ')}.`);
  // A consumer group's offsets belong to whoever else uses the group.
  if (table.connector === 'kafka' && /^group-offsets$/i.test(chosen[STARTUP] ?? 'group-offsets')) {
    chosen[STARTUP] = 'earliest-offset';
    if (role === 'source')
      notice(`Runs have no consumer group, so ${table.name} starts at the earliest offset.`);
  }
  return { provider: 'KAFKA', options: { ...chosen, ...operatorOptions(options, cluster) } };
}
