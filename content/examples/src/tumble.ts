import type { Example } from './example';

export const tumble: Example = {
  id: 'tumble',
  title: 'Tumbling windows',
  group: 'Windows',
  watch:
    'Each event falls in exactly one window; the first counts 29 because a window holds its start but not its end.',
  schema: `-- 200 events, one second apart, from 00:00:01.
CREATE TABLE events (
  id INT,
  ts AS TIMESTAMPADD(SECOND, id, TIMESTAMP '2024-01-01 00:00:00'),
  WATERMARK FOR ts AS ts - INTERVAL '5' SECOND
) WITH (
  'connector' = 'datagen',
  'number-of-rows' = '200',
  'fields.id.kind' = 'sequence',
  'fields.id.start' = '1',
  'fields.id.end' = '200'
);
`,
  query: `SELECT window_start, window_end, COUNT(*) AS events
FROM TABLE(
  TUMBLE(TABLE events, DESCRIPTOR(ts), INTERVAL '30' SECOND)
)
GROUP BY window_start, window_end;
`,
};
