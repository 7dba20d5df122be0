import type { Table } from './table';

export type RowLevelChange = 'update' | 'delete' | 'truncate';

/**
 * What a connector is, as far as its name tells. For kafka, upsert-kafka, jdbc and filesystem the
 * real factory has the last word, and these serve where it refuses a table.
 */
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
  /**
   * Its sink asks only for the kinds of change that a query offers. Inserts then need no
   * ON CONFLICT, and may have none.
   */
  takesOffered: 'always' | 'if-keyed' | 'never';
  /** The statements that change its rows in place, in batch mode. */
  rowLevel: RowLevelChange[];
  /** What the real connector is known not to do. */
  lacks: ('lookup' | 'batch' | 'sink')[];
  /** Each pattern here and below is tried on an option as `key=value`, in lower case. */
  upsertsOnlyWith?: RegExp;
  /** With such an option, or always, its sink wants the old row of each update too. */
  retractsWith?: RegExp | 'always';
  /** The options that change which rows are read or kept, and that a stand-in does not imitate. */
  unimitated: { source?: RegExp; sink?: RegExp };
}

function traits(
  storage: ConnectorTraits['storage'],
  more: Partial<ConnectorTraits> = {},
): ConnectorTraits {
  return {
    storage,
    upserts: storage === 'database' ? 'if-keyed' : 'never',
    offsets: false,
    takesOffered: 'never',
    rowLevel: [],
    lacks: [],
    unimitated: {},
    ...more,
  };
}

function anyOf(...options: RegExp[]): RegExp {
  return new RegExp(`^(?:${options.map(({ source }) => source).join('|')})`);
}

const KAFKA = traits('topic', {
  offsets: true,
  lacks: ['lookup'],
  unimitated: {
    source: anyOf(
      /scan\.startup\.mode=(latest-offset|timestamp|specific-offsets)/,
      /scan\.bounded\.mode=(group-offsets|timestamp|specific-offsets)/,
    ),
    sink: anyOf(/sink\.buffer-flush\.max-rows=(?!0$)/),
  },
});

const JDBC = traits('database', {
  unimitated: {
    source: anyOf(/scan\.partition\.column=/, /lookup\.cache=partial/, /lookup\.cache\.ttl=/),
  },
});

const FILES = traits('file', {
  lacks: ['lookup'],
  unimitated: { source: anyOf(/source\.(path\.regex-pattern|monitor-interval)=/) },
});

const CDC = traits('database-log', {
  lacks: ['lookup', 'batch', 'sink'],
  unimitated: {
    source: anyOf(
      /scan\.startup\.mode=(?!initial$)/,
      /scan\.read-changelog-as-append-only\.enabled=true/,
      /debezium\.(skipped\.operations|snapshot\.mode)=/,
      /changelog-mode=upsert/,
    ),
  },
});

const KINESIS = traits('topic', {
  lacks: ['lookup', 'batch'],
  unimitated: {
    source: anyOf(/(source\.init\.position|scan\.stream\.initpos)=(?!trim_horizon$)/),
  },
});

const SEARCH_INDEX = traits('database', { takesOffered: 'always' });

const PAIMON_MERGES = anyOf(
  /merge-engine=(?!deduplicate$)/,
  /(sequence|rowkind)\.field=/,
  /ignore-delete=true/,
);

const PAIMON = traits('database', {
  takesOffered: 'if-keyed',
  rowLevel: ['update', 'delete', 'truncate'],
  retractsWith: anyOf(/changelog-producer=input/, /merge-engine=(aggregation|partial-update)/),
  unimitated: {
    source: anyOf(
      PAIMON_MERGES,
      /scan\.mode=(?!(default|latest-full)$)/,
      /scan\.(snapshot-id|timestamp(-millis)?|tag-name|watermark|version)=/,
      /incremental-between(-timestamp)?=/,
    ),
    sink: PAIMON_MERGES,
  },
});

const ICEBERG = traits('database', {
  takesOffered: 'if-keyed',
  lacks: ['lookup'],
  upsertsOnlyWith: anyOf(/(write\.upsert\.enabled|upsert-enabled)=true/),
  retractsWith: 'always',
  unimitated: {
    source: anyOf(/((start-|end-)?snapshot-id|as-of-timestamp|branch|(start-|end-)?tag)=/),
    sink: anyOf(/branch=/),
  },
});

const HUDI_MERGES = anyOf(
  /((write\.)?precombine\.field|ordering\.fields|(write\.)?payload\.class)=/,
  /hoodie\.datasource\.write\.recordkey\.field=/,
  /write\.operation=(?!upsert$)/,
);

const HUDI = traits('database', {
  rowLevel: ['update', 'delete'],
  retractsWith: anyOf(/changelog\.enabled=true/),
  unimitated: {
    source: anyOf(
      HUDI_MERGES,
      /read\.(start-commit=(?!earliest$)|end-commit=)/,
      /cdc\.enabled=true/,
    ),
    sink: HUDI_MERGES,
  },
});

const FLUSS = traits('database', {
  takesOffered: 'if-keyed',
  rowLevel: ['update', 'delete'],
  unimitated: {
    source: anyOf(/table\.merge-engine=/, /scan\.startup\.mode=(?!full$)/),
    sink: anyOf(/table\.merge-engine=/, /sink\.ignore-delete=true/),
  },
});

/** The first rule that matches counts. Vendors add prefixes and suffixes to the names of queues. */
const CONNECTORS: [name: RegExp, traits: ConnectorTraits][] = [
  [/^(datagen|faker)$/, traits('generator')],
  [/^(print|blackhole)$/, traits('nowhere')],
  [/^filesystem$/, FILES],
  [/^jdbc$/, JDBC],
  [/-cdc$/, CDC],
  [/^(elasticsearch|opensearch)(-\d+)?$/, SEARCH_INDEX],
  [/^paimon$/, PAIMON],
  [/^iceberg$/, ICEBERG],
  [/^hudi$/, HUDI],
  [/^fluss$/, FLUSS],
  [/^kinesis$/, KINESIS],
  [/^confluent$/, traits('topic', { upserts: 'if-keyed', offsets: true })],
  [/^(upsert-)?kafka$/, KAFKA],
  [/kafka|confluent/, traits('topic', { offsets: true })],
  [/kinesis|firehose|pulsar|rabbitmq|rocketmq|pubsub|sqs|mqtt|socket/, traits('topic')],
];

/** Any name that is not known is taken for a database's. */
export function connectorTraits(name: string | null): ConnectorTraits {
  if (name === null) return traits('memory');
  const found = CONNECTORS.find(([pattern]) => pattern.test(name))?.[1] ?? traits('database');
  return name.startsWith('upsert-') ? { ...found, upserts: 'always' } : found;
}

/** The keys of the table's options that one of the traits' patterns matches. */
export function optionsMatching(
  { options = {} }: Pick<Table, 'options'>,
  pattern?: RegExp,
): string[] {
  return Object.entries(options)
    .filter(([key, value]) => pattern?.test(`${key}=${value}`.toLowerCase()))
    .map(([key]) => key);
}

/** Whether an insert replaces an earlier row with its key. In a file, both rows stay. */
export function insertsReplace(
  table: Pick<Table, 'connector' | 'options' | 'primaryKey'>,
): boolean {
  const { storage, upsertsOnlyWith } = connectorTraits(table.connector);
  if (table.primaryKey.length === 0) return false;
  if (table.options?.['changelog.mode']?.toLowerCase() === 'upsert') return true;
  return upsertsOnlyWith ? optionsMatching(table, upsertsOnlyWith).length > 0 : storage !== 'file';
}
