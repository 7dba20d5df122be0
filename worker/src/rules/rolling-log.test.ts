import { expect, test } from 'vitest';
import { RollingLog } from './rolling-log';

const rows = (seq, count) => ({ seq, type: 'rows', rows: Array(count).fill({}) });

test('the oldest rows go when there are too many, and the columns stay', () => {
  const log = new RollingLog({ rows: 10, bytes: 1000 });
  log.add({ seq: 1, type: 'result' }, 10);
  for (const seq of [2, 3]) log.add(rows(seq, 5), 10);
  expect(log.takeDrops()).toEqual([]);
  log.add(rows(4, 6), 10);
  expect(log.takeDrops()).toEqual([2, 3]);
  log.add(rows(5, 1), 5000);
  expect(log.takeDrops()).toEqual([4]);
});

test("reports push out older reports, but neither alerts nor a job's latest", () => {
  const log = new RollingLog({ rows: 10, bytes: 1000 });
  log.add(rows(1, 1), 10);
  log.add({ seq: 2, type: 'progress', job: 0 }, 200_000);
  for (const seq of [3, 4, 5, 6]) log.add({ seq, type: 'progress', job: 1 }, 200_000);
  expect(log.takeDrops()).toEqual([3, 4]);
});
