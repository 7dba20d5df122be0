export interface OptionMeaning {
  summary: string;
  /** Null where Flink's docs have no page for it. */
  page: string | null;
}

// `*` stands for any name. The first line that fits counts.
const TABLE_OPTIONS = `
connector The system that holds the table's rows.
topic The Kafka topic, or several with semicolons between them.
topic-pattern Reads every topic whose name fits this regular expression.
properties.bootstrap.servers The brokers to connect to first.
properties.group.id The consumer group under which offsets are committed.
properties.* Handed to the Kafka client as it is.
scan.startup.mode Where reading starts when the job has no saved state.
scan.bounded.mode Where reading stops. Without it, a topic is read for ever.
scan.watermark.idle-timeout After so long with no rows, a partition no longer holds the watermark back.
scan.watermark.emit.strategy Whether the watermark moves with every event, or periodically.
scan.watermark.alignment.* Pauses a partition or source that is too far ahead of the others in event time.
format How a record's bytes become a row.
value.format How a record's value becomes a row.
key.format How a record's key becomes columns.
key.fields The columns that make up the record's key, with semicolons between them.
key.fields-prefix A prefix that tells the key's columns from the value's.
value.fields-include Whether the key's columns are in the value too.
*.ignore-parse-errors Skips a message that cannot be read, or makes its bad field NULL, and says nothing.
*.fail-on-missing-field Fails the job when a message lacks a column. Otherwise that column is NULL.
*.timestamp-format.standard SQL reads 2024-01-31 10:00:00, and ISO-8601 reads 2024-01-31T10:00:00.
*.field-delimiter The character between a line's fields.
*.schema-include Each message wraps its change in a schema and a payload.
sink.delivery-guarantee Whether a failure may lose records, repeat them, or neither.
sink.partitioner How rows are spread over the topic's partitions.
sink.parallelism How many tasks write.
sink.buffer-flush.* Holds rows back, to write them together.
sink.rolling-policy.* When a file is closed and the next begun.
sink.partition-commit.* When, and how, a partition is announced as complete.
path The folder that holds the table's files.
source.monitor-interval Looks for new files this often. Without it, the folder is read once.
url The database's JDBC address.
table-name The table's name in the database.
lookup.cache PARTIAL keeps the answers to lookups, so a join may see an old row.
lookup.partial-cache.* How many answers to lookups are kept, and for how long.
rows-per-second How fast rows are made.
number-of-rows Ends the table after so many rows.
fields.*.kind Whether the column's values are random or a sequence.
fields.*.min The least random value.
fields.*.max The greatest random value.
fields.*.start The first value of the sequence.
fields.*.end The last value of the sequence, after which the table ends.
fields.*.length The length of a random string or collection.
fields.*.max-past How far before now a random timestamp may lie.
fields.*.null-rate The share of NULLs, from 0 to 1.
fields.*.expression The Datafaker expression that makes each value.
print-identifier A label before each printed row.
`;

const SETTINGS = `
table.local-time-zone The zone in which a TIMESTAMP_LTZ is shown and cut into windows.
table.exec.source.idle-timeout After so long with no rows, a source no longer holds the watermark back.
table.exec.state.ttl State that has not been updated for so long is forgotten, and results no longer count it. 0 keeps it for ever.
table.exec.mini-batch.enabled Gathers rows before they touch state, so that fewer updates come out.
table.exec.mini-batch.allow-latency The longest that a row waits in a mini-batch.
table.exec.mini-batch.size The most rows in a mini-batch.
table.exec.sink.upsert-materialize Whether state before a sink puts updates that arrive out of order right.
table.exec.sink.not-null-enforcer Whether a NULL for a NOT NULL column fails the job or drops the row.
table.exec.source.cdc-events-duplicate The change log may repeat events, so Flink keeps each key's row to drop the repeats.
table.optimizer.agg-phase-strategy Whether an aggregation first runs before the shuffle too.
table.optimizer.distinct-agg.split.enabled Spreads a hot key's distinct values over buckets.
table.optimizer.non-deterministic-update.strategy Whether the planner looks for updates that could not be taken back correctly.
table.dml-sync Each INSERT ends before the next statement starts.
`;

const OTHER_SETTINGS = `
execution.runtime-mode Streaming gives changes as they happen. Batch reads all input, and gives the final rows.
execution.checkpointing.interval How often the job's state is saved.
parallelism.default How many tasks run each operator.
pipeline.auto-watermark-interval How often a periodic watermark moves.
pipeline.name The job's name.
`;

const CONNECTOR_PAGES = /^(kafka|upsert-kafka|jdbc|filesystem|datagen|print|blackhole|kinesis)$/;
const FORMAT_PAGES =
  /^(?:key\.|value\.)?(json|csv|avro|raw|debezium|canal|maxwell|ogg)(?:-json)?\./;

function summaryIn(lines: string, key: string): string | undefined {
  for (const [, name = '', summary] of lines.matchAll(/^(\S+) (.+)$/gm)) {
    const [before = '', after] = name.split('*');
    const fits = after === undefined ? key === name : key.startsWith(before) && key.endsWith(after);
    if (fits) return summary;
  }
  return undefined;
}

export function tableOptionMeaning(key: string, connector = ''): OptionMeaning | null {
  const summary = summaryIn(TABLE_OPTIONS, key);
  if (summary === undefined) return null;
  const format = FORMAT_PAGES.exec(key)?.[1];
  if (format !== undefined) return { summary, page: `connectors/formats/${format}` };
  if (key.startsWith('scan.watermark.')) return { summary, page: 'concepts/time_attributes' };
  return { summary, page: CONNECTOR_PAGES.test(connector) ? `connectors/${connector}` : null };
}

export function settingMeaning(key: string): OptionMeaning | null {
  const anchor = key.replaceAll('.', '-');
  const ofTables = summaryIn(SETTINGS, key);
  if (ofTables !== undefined) return { summary: ofTables, page: `config#${anchor}` };
  const other = summaryIn(OTHER_SETTINGS, key);
  return other === undefined ? null : { summary: other, page: `deployment/config#${anchor}` };
}
