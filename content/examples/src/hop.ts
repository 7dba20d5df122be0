import type { Example } from './example';

export const hop: Example = {
  id: 'hop',
  title: 'Hopping windows',
  group: 'Windows',
  watch:
    'A ten-second window starts every five seconds, so each request is counted twice: the slow one shows in two rows.',
  schema: `-- The rows of this table are in the Data tab.
CREATE TABLE requests (
  millis INT,
  ts     TIMESTAMP(3),
  WATERMARK FOR ts AS ts - INTERVAL '1' SECOND
);
`,
  query: `SELECT window_start, window_end,
  COUNT(*) AS requests, MAX(millis) AS slowest
FROM TABLE(
  HOP(
    TABLE requests, DESCRIPTOR(ts),
    INTERVAL '5' SECOND,  -- how often a window starts
    INTERVAL '10' SECOND  -- how long it is
  )
)
GROUP BY window_start, window_end;
`,
  data: {
    requests: `millis,ts
40,2024-01-01 10:00:01
55,2024-01-01 10:00:03
900,2024-01-01 10:00:07
35,2024-01-01 10:00:12
60,2024-01-01 10:00:14
45,2024-01-01 10:00:18
`,
  },
};
