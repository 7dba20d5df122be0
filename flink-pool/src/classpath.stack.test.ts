import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { engineDistribution } from './engine-process';

const jarsIn = (folder) =>
  readdirSync(join(engineDistribution(), folder))
    .filter((name) => name.endsWith('.jar'))
    .map((name) => join(engineDistribution(), folder, name));

/** A jar lists its entries' names as plain text. */
const holding = (entry, jars) =>
  jars.filter((jar) => readFileSync(jar).includes(entry)).map((jar) => basename(jar));

test.each([
  'META-INF/services/org.apache.flink.table.legacy.factories.TableFactory',
  'LegacyCsvDynamicTableSinkFactory.class',
  'CsvAppendTableSourceFactory.class',
])("%s is in Flink's own jars, and not on the engine's classpath", (entry) => {
  expect(holding(entry, jarsIn('stock'))).toHaveLength(1);
  expect(holding(entry, [...jarsIn('.'), ...jarsIn('lib')])).toEqual([]);
});
