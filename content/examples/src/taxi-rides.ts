import type { Example } from './example';

export const taxiRides: Example = {
  id: 'taxi-rides',
  title: 'Taxi rides from a CSV file',
  group: 'Connectors and sinks',
  watch:
    'The path is never opened: the table reads the rows in the Data tab, where you can drop a CSV file of your own.',
  schema: `CREATE TABLE taxi_rides (
  ride_id    BIGINT,
  pickup     TIMESTAMP(3),
  dropoff    TIMESTAMP(3),
  zone       STRING,
  passengers INT,
  km         DECIMAL(5, 1),
  fare       DECIMAL(6, 2),
  tip        DECIMAL(6, 2),
  minutes AS TIMESTAMPDIFF(MINUTE, pickup, dropoff)
) WITH (
  'connector' = 'filesystem',
  'path' = 'file:///data/taxi/rides.csv',
  'format' = 'csv'
);
`,
  query: `SELECT zone,
       COUNT(*) AS rides,
       SUM(passengers) AS passengers,
       MAX(minutes) AS longest_minutes,
       SUM(fare + COALESCE(tip, 0)) AS takings
FROM taxi_rides
GROUP BY zone
ORDER BY takings DESC;
`,
  mode: 'batch',
  data: {
    taxi_rides: `ride_id,pickup,dropoff,zone,passengers,km,fare,tip
1,2024-01-01 08:02:00,2024-01-01 08:14:00,Old Town,1,3.1,11.50,2.00
2,2024-01-01 08:05:00,2024-01-01 08:47:00,Airport,2,24.6,52.00,8.00
3,2024-01-01 08:09:00,2024-01-01 08:16:00,Harbour,1,1.8,7.50,
4,2024-01-01 08:15:00,2024-01-01 08:33:00,Old Town,3,5.4,16.00,3.00
5,2024-01-01 08:21:00,2024-01-01 08:30:00,University,1,2.2,8.50,1.00
6,2024-01-01 08:26:00,2024-01-01 09:01:00,Airport,1,22.9,48.50,
7,2024-01-01 08:34:00,2024-01-01 08:55:00,Harbour,4,7.0,19.50,4.00
8,2024-01-01 08:41:00,2024-01-01 08:49:00,Old Town,2,1.9,8.00,1.50
9,2024-01-01 08:48:00,2024-01-01 09:03:00,University,2,4.3,13.00,
10,2024-01-01 08:56:00,2024-01-01 09:44:00,Airport,3,26.1,55.00,10.00
`,
  },
};
