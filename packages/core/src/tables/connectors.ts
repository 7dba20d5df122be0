/** What a connector is, as far as its name tells. */
export interface ConnectorTraits {
  /**
   * Where its rows are: in a table with no connector, an endless log, files, a database that holds
   * each key's latest row, or that database's changes. A generator makes them, and `nowhere` drops them.
   */
  storage: 'memory' | 'topic' | 'file' | 'database' | 'database-log' | 'generator' | 'nowhere';
  /** A row replaces the one with its key: always, where the table has a key, or never. */
  upserts: 'always' | 'if-keyed' | 'never';
  /** Its records have a topic, a partition and an offset. */
  offsets: boolean;
}

function traits(
  storage: ConnectorTraits['storage'],
  more: Partial<ConnectorTraits> = {},
): ConnectorTraits {
  return { storage, upserts: 'never', offsets: false, ...more };
}

/** The first rule that matches counts. Vendors add prefixes and suffixes to the names of queues. */
const CONNECTORS: [name: RegExp, traits: ConnectorTraits][] = [
  [/^(datagen|faker)$/, traits('generator')],
  [/^(print|blackhole)$/, traits('nowhere')],
  [/^filesystem$/, traits('file')],
  [/-cdc$/, traits('database-log')],
  [/^confluent$/, traits('topic', { upserts: 'if-keyed', offsets: true })],
  [/kafka|confluent/, traits('topic', { offsets: true })],
  [/kinesis|firehose|pulsar|rabbitmq|rocketmq|pubsub|sqs|mqtt|socket/, traits('topic')],
];

/** Any name that is not known is taken for a database's. */
export function connectorTraits(name: string | null): ConnectorTraits {
  if (name === null) return traits('memory');
  const known = CONNECTORS.find(([pattern]) => pattern.test(name))?.[1];
  const found = known ?? traits('database', { upserts: 'if-keyed' });
  return name.startsWith('upsert-') ? { ...found, upserts: 'always' } : found;
}
