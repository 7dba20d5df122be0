import { expect, test } from 'vitest';
import { connectorTraits, insertsReplace, optionsMatching } from './connectors';

test.each([
  ['kafka', 'source', 'scan.startup.mode', 'latest-offset', 'earliest-offset'],
  ['upsert-kafka', 'sink', 'sink.buffer-flush.max-rows', '100', '0'],
  ['jdbc', 'source', 'lookup.cache', 'PARTIAL', 'NONE'],
  ['postgres-cdc', 'source', 'scan.startup.mode', 'latest-offset', 'initial'],
  ['kinesis', 'source', 'source.init.position', 'LATEST', 'TRIM_HORIZON'],
  ['paimon', 'sink', 'merge-engine', 'first-row', 'deduplicate'],
  ['paimon', 'source', 'scan.mode', 'latest', 'latest-full'],
  ['hudi', 'sink', 'write.operation', 'insert', 'upsert'],
  ['fluss', 'source', 'scan.startup.mode', 'latest', 'full'],
])("a %s %s does not imitate '%s' = '%s', but does '%s'", (name, role, key, changing, plain) => {
  const pattern = connectorTraits(name).unimitated[role];
  expect(optionsMatching({ options: { [key]: changing, other: changing } }, pattern)).toEqual([
    key,
  ]);
  expect(optionsMatching({ options: { [key]: plain } }, pattern)).toEqual([]);
});

test.each([
  [null, {}, true],
  ['jdbc', {}, true],
  ['filesystem', {}, false],
  ['filesystem', { 'changelog.mode': 'upsert' }, true],
  ['iceberg', {}, false],
  ['iceberg', { 'write.upsert.enabled': 'TRUE' }, true],
])('in a keyed %s table with %j, an insert replaces a row: %s', (connector, options, replaces) => {
  expect(insertsReplace({ connector, options, primaryKey: ['id'] })).toBe(replaces);
  expect(insertsReplace({ connector, options, primaryKey: [] })).toBe(false);
});
