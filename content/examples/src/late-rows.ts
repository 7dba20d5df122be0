import type { Example } from './example';

export const lateRows: Example = {
  id: 'late-rows',
  title: 'Late is not the same as dropped',
  group: 'Time and watermarks',
  watch:
    'Two clicks arrive behind the watermark: one still counts because its window is open, and the other vanishes with no error.',
  view: 'timeline',
  schema: `CREATE TABLE clicks (
  page STRING,
  ts   TIMESTAMP(3),
  -- Try a longer delay in the Compare tab.
  WATERMARK FOR ts AS ts - INTERVAL '2' SECOND
);
`,
  query: `SELECT window_start, COUNT(*) AS clicks
FROM TABLE(
  TUMBLE(TABLE clicks, DESCRIPTOR(ts), INTERVAL '10' SECOND)
)
GROUP BY window_start, window_end;
`,
  data: {
    clicks: `page,ts
/home,2024-01-01 10:00:01
/docs,2024-01-01 10:00:05
/home,2024-01-01 10:00:11
/blog,2024-01-01 10:00:07
/docs,2024-01-01 10:00:14
/shop,2024-01-01 10:00:08
/home,2024-01-01 10:00:18
/blog,2024-01-01 10:00:23
`,
  },
};
