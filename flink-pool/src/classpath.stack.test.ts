import { byFlink, provideFlink } from '@streamfiddle/testing';
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';

const { classes, jars } = await provideFlink();

const jarsIn = (folder) =>
  readdirSync(folder)
    .filter((name) => name.endsWith('.jar'))
    .map((name) => join(folder, name));

/** A jar lists its entries' names as plain text. */
const holding = (entry, paths) =>
  paths.filter((jar) => readFileSync(jar).includes(entry)).map((jar) => basename(jar));

test.each([
  ...byFlink({
    '2.3': [
      'META-INF/services/org.apache.flink.table.legacy.factories.TableFactory',
      'LegacyCsvDynamicTableSinkFactory.class',
    ],
    '1.20': ['META-INF/services/org.apache.flink.table.factories.TableFactory'],
  }),
  'CsvAppendTableSourceFactory.class',
])("%s is in Flink's own jars, and not on the engine's classpath", (entry) => {
  expect(holding(entry, jarsIn(join(jars, 'stock')))).toHaveLength(1);
  expect(holding(entry, [...jarsIn(classes), ...jarsIn(join(jars, 'lib'))])).toEqual([]);
});
