import type { Example } from './example';

export const firstWindow: Example = {
  id: 'first-window',
  title: 'Clicks per ten seconds',
  group: 'Basics',
  watch:
    'Click a row of the result, to see which clicks it counts and which later click let it out.',
  schema: `CREATE TABLE clicks (
  visitor STRING,
  page    STRING,
  ts      TIMESTAMP(3),
  -- Wait two seconds for clicks that come out of order.
  WATERMARK FOR ts AS ts - INTERVAL '2' SECOND
);
`,
  query: `SELECT window_start, window_end, page, COUNT(*) AS visits
FROM TABLE(
  TUMBLE(TABLE clicks, DESCRIPTOR(ts), INTERVAL '10' SECOND)
)
GROUP BY window_start, window_end, page;
`,
  data: {
    clicks: `visitor,page,ts
ana,/home,2024-01-01 10:00:01
ben,/home,2024-01-01 10:00:04
ana,/docs,2024-01-01 10:00:06
cleo,/home,2024-01-01 10:00:11
ben,/home,2024-01-01 10:00:09
cleo,/docs,2024-01-01 10:00:13
ana,/docs,2024-01-01 10:00:17
ben,/pricing,2024-01-01 10:00:23
cleo,/pricing,2024-01-01 10:00:26
`,
  },
};
