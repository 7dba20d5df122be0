import type { Example } from './example';

export const silentWindow: Example = {
  id: 'silent-window',
  title: 'A window prints nothing',
  group: 'Time and watermarks',
  watch:
    'The input stays open, as a topic does, and no click is new enough to close the window: send the one it waits for.',
  view: 'timeline',
  keepOpen: true,
  schema: `CREATE TABLE clicks (
  page STRING,
  ts   TIMESTAMP(3),
  -- Time moves only when a row arrives.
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
/docs,2024-01-01 10:00:04
/home,2024-01-01 10:00:08
/blog,2024-01-01 10:00:11
`,
  },
};
