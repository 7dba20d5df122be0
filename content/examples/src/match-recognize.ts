import type { Example } from './example';

export const matchRecognize: Example = {
  id: 'match-recognize',
  title: 'Find a pattern with MATCH_RECOGNIZE',
  group: 'Joins and patterns',
  watch:
    'Three failed logins and then a success make one row, which comes out only once the watermark has passed the success.',
  schema: `-- The rows of this table are in the Data tab.
CREATE TABLE logins (
  account STRING,
  outcome STRING,
  ts      TIMESTAMP(3),
  WATERMARK FOR ts AS ts - INTERVAL '2' SECOND
);
`,
  query: `SELECT *
FROM logins MATCH_RECOGNIZE (
  PARTITION BY account
  ORDER BY ts
  MEASURES COUNT(Failed.ts) AS failures, Passed.ts AS got_in
  AFTER MATCH SKIP PAST LAST ROW
  PATTERN (Failed{3,} Passed) WITHIN INTERVAL '1' MINUTE
  DEFINE
    Failed AS outcome = 'failed',
    Passed AS outcome = 'ok'
);
`,
  data: {
    logins: `account,outcome,ts
ana,failed,2024-01-01 10:00:01
ben,failed,2024-01-01 10:00:03
ana,failed,2024-01-01 10:00:05
ben,ok,2024-01-01 10:00:07
ana,failed,2024-01-01 10:00:09
ana,ok,2024-01-01 10:00:12
cleo,ok,2024-01-01 10:00:13
ben,ok,2024-01-01 10:00:18
`,
  },
};
