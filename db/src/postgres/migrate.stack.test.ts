import { isolatedStores } from '@streamfiddle/testing';
import { expect, onTestFinished, test } from 'vitest';
import { runs } from '../runs/schema';
import { connectPostgres } from './connection';

test('four processes can start on an empty database at once', async () => {
  const stores = await isolatedStores();
  onTestFinished(() => stores.close());
  const connections = await Promise.all(
    [1, 2, 3, 4].map(() => connectPostgres(stores.databaseUrl)),
  );
  for (const { db, close } of connections) {
    expect(await db.select().from(runs)).toEqual([]);
    await close();
  }
});
