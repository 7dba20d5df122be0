import { readLesson } from '@streamfiddle/teaching/lessons';
import { apiClient, runFiddle } from '@streamfiddle/testing';
import { it } from 'vitest';
import { readCourse } from '.';

// A review finds a solution that fails, a wrong answer that passes or does not run, a starter that
// passes, a fiddle that fails and a prediction with no right choice: see check.stack.test.ts.
it.concurrent.for(await readCourse())(
  '$file: solutions pass, and wrong answers run and fail',
  { timeout: 300_000 },
  async (file, { expect }) => {
    const { pages } = readLesson(file).lesson;
    const { body } = await apiClient().post('/api/lessons/checks', file);
    expect(body).toEqual({
      problems: [],
      pages: pages.length,
      exercises: pages.filter(({ kind }) => kind === 'exercise').length,
    });
  },
);

// Hidden rows that are too strict fail these, which differ from the solutions and are as right.
it.concurrent.for([
  [
    'joins/paid-in-time',
    `SELECT id, amount FROM orders, payments WHERE order_id = id
      AND placed_at >= paid_at - INTERVAL '5' MINUTE AND placed_at <= paid_at`,
  ],
  ['joins/still-unpaid', 'SELECT id FROM orders WHERE id NOT IN (SELECT order_id FROM payments)'],
  [
    'late-data/catch-the-late-ones',
    'SELECT id, placed_at FROM orders WHERE CURRENT_WATERMARK(placed_at) > placed_at',
  ],
  [
    'windows/whose-midnight',
    `SELECT sold_on, SUM(cups) FROM (SELECT cups, CAST(CAST(CONVERT_TZ(FROM_UNIXTIME(epoch_ms / 1000),
      'UTC', 'Australia/Sydney') AS TIMESTAMP) AS DATE) AS sold_on FROM sydney_sales) GROUP BY sold_on`,
  ],
  [
    'sinks-and-statement-sets/change-the-sink',
    'INSERT INTO shop_cups SELECT shop, SUM(cups) FROM orders GROUP BY shop',
    `CREATE TABLE orders (id INT, shop STRING, cups INT, placed_at TIMESTAMP(3));
      CREATE TABLE shop_cups (shop STRING PRIMARY KEY NOT ENFORCED, cups INT)
      WITH ('connector' = 'jdbc', 'url' = 'jdbc:postgresql://db.example.com/a', 'table-name' = 'a')`,
  ],
])(
  '%s passes another right answer',
  { timeout: 300_000 },
  async ([page, query, schema], { expect }) => {
    const path = `/api/lessons/${page.replace('/', '/pages/')}/attempts`;
    expect((await apiClient().post(path, { query, schema })).body).toMatchObject({ passed: true });
  },
);

// The text of these pages tells what a TTL will do.
it.concurrent.for([
  ['forgetting-on-a-timer', '', '', ['ada,1', 'ada,2', 'ben,1', 'ada,1']],
  ['forgetting-on-a-timer', '1 h', '2 h', ['ada,1', 'ada,2', 'ben,1', 'ada,3']],
  ['the-order-that-went-missing', '', '', ['1,2,8', '3,4,16', '2,1,4']],
  ['the-order-that-went-missing', '--', '', ['1,2,8', '3,4,16']],
])('%s with %j made %j emits what it says', async ([id, from, to, rows], { expect }) => {
  const pages = (await readCourse()).flatMap((file) => readLesson(file).lesson.pages);
  const { fiddle } = pages.find((page) => page.id === id);
  const { results } = await runFiddle({ ...fiddle, query: fiddle.query.replace(from, to) });
  const added = results[0].changelog.filter(({ kind }) => kind.startsWith('+'));
  expect(added.map(({ values }) => values.join())).toEqual(rows);
});
