import { isolatedStores } from '@streamfiddle/testing';
import { readdirSync, readFileSync } from 'node:fs';
import postgres from 'postgres';
import { expect, it, onTestFinished } from 'vitest';

const folder = new URL('../../migrations/', import.meta.url);
const files = readdirSync(folder).filter((file) => file.endsWith('.sql'));

it("carries each pad's results over to its learners", async () => {
  const stores = await isolatedStores();
  const sql = postgres(stores.databaseUrl, { max: 1, onnotice: () => undefined });
  onTestFinished(() => sql.end().then(stores.close));
  const apply = async (wanted) => {
    for (const file of files.filter(wanted).sort()) {
      await sql.unsafe(readFileSync(new URL(file, folder), 'utf8'));
    }
  };

  await apply((file) => file < '0006');
  await sql.unsafe(`
    INSERT INTO workshops (code, token_hash, state) VALUES ('W', '', '{}'), ('X', '', '{}');
    INSERT INTO workshop_learners (id, code, token_hash, name, own_pad, pad) VALUES
      ('ann', 'W', 'a', '"Ann"', 'A', 'A'), ('bob', 'W', 'b', '"Bob"', 'B', 'A'),
      ('cho', 'X', 'c', '"Cho"', 'A', 'A');
    INSERT INTO workshop_work (code, pad, page, room_id, attempts, last_answer, run_error, passed_at) VALUES
      ('W', 'A', 'one', '', 1, '"a1"', NULL, now()), ('W', 'B', 'one', '', 4, '"b1"', NULL, NULL),
      ('W', 'A', 'two', '', 2, '"a2"', '"No"', NULL), ('W', 'B', 'two', '', 3, '"b2"', NULL, now()),
      ('W', 'B', 'six', '', 5, '"b6"', NULL, NULL), ('W', 'trainer', 'one', '', 1, '"t"', NULL, now())`);
  await apply((file) => file >= '0006');

  const records = await sql`
    SELECT person, page, attempts, last_answer, run_error, passed_at IS NOT NULL
    FROM workshop_records ORDER BY person, page`.values();
  expect([...records]).toEqual([
    ['ann', 'one', 1, '"a1"', null, true],
    ['ann', 'two', 2, '"a2"', '"No"', false],
    ['bob', 'one', 1, '"a1"', null, true],
    ['bob', 'six', 5, '"b6"', null, false],
    ['bob', 'two', 3, '"b2"', null, true],
    ['trainer', 'one', 1, '"t"', null, true],
  ]);
});
