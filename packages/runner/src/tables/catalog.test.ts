import { deferred } from '@streamfiddle/core/async';
import { expect, test } from 'vitest';
import { RunScope } from '../run-scope';
import { Catalog } from './catalog';

test('whoever asks while the catalog is being read gets that reading, not the one before', async () => {
  const reading = deferred();
  const catalog = new Catalog({
    script: { tables: () => reading.promise },
    scope: new RunScope({ emit: () => undefined }),
  });
  catalog.noteStatement({ kind: 'definition' });
  const answers = Promise.all([catalog.refresh(), catalog.refresh()]);
  const tables = [{ name: 't' }];
  reading.resolve(tables);
  expect(await answers).toEqual([tables, tables]);
});
