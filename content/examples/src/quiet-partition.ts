import type { Example } from './example';

export const quietPartition: Example = {
  id: 'quiet-partition',
  title: 'One quiet partition stalls everything',
  group: 'Time and watermarks',
  watch:
    'Partition 0 is far ahead, but time follows the slowest partition, so no window closes until partition 1 speaks or goes idle.',
  view: 'timeline',
  keepOpen: true,
  schema: `-- In the Data tab, _partition says where each row arrives.
CREATE TABLE readings (
  sensor  STRING,
  celsius INT,
  ts      TIMESTAMP(3),
  WATERMARK FOR ts AS ts - INTERVAL '2' SECOND
);
`,
  query: `-- Uncomment this to stop waiting for a quiet partition:
-- SET 'table.exec.source.idle-timeout' = '3 s';

SELECT window_start, MAX(celsius) AS warmest
FROM TABLE(
  TUMBLE(TABLE readings, DESCRIPTOR(ts), INTERVAL '10' SECOND)
)
GROUP BY window_start, window_end;
`,
  data: {
    readings: `sensor,celsius,ts,_partition
roof,18,2024-01-01 10:00:02,0
cellar,11,2024-01-01 10:00:05,1
roof,19,2024-01-01 10:00:08,0
roof,21,2024-01-01 10:00:15,0
roof,22,2024-01-01 10:00:24,0
`,
  },
};
