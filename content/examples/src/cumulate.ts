import type { Example } from './example';

export const cumulate: Example = {
  id: 'cumulate',
  title: 'Cumulating windows',
  group: 'Windows',
  watch:
    'The windows of one hour share their start and grow by 15 minutes, so the total climbs and then begins again at 11:00.',
  schema: `-- The rows of this table are in the Data tab.
CREATE TABLE sales (
  amount INT,
  ts     TIMESTAMP(3),
  WATERMARK FOR ts AS ts - INTERVAL '1' MINUTE
);
`,
  query: `SELECT window_start, window_end, SUM(amount) AS so_far
FROM TABLE(
  CUMULATE(
    TABLE sales, DESCRIPTOR(ts),
    INTERVAL '15' MINUTE,  -- how often to report
    INTERVAL '1' HOUR      -- when to begin again
  )
)
GROUP BY window_start, window_end;
`,
  data: {
    sales: `amount,ts
10,2024-01-01 10:05:00
20,2024-01-01 10:20:00
5,2024-01-01 10:25:00
40,2024-01-01 10:38:00
15,2024-01-01 10:52:00
8,2024-01-01 11:10:00
12,2024-01-01 11:35:00
`,
  },
};
