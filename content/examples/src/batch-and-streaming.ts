import type { Example } from './example';

export const batchAndStreaming: Example = {
  id: 'batch-and-streaming',
  title: 'Batch against streaming',
  group: 'Basics',
  watch:
    'Run it, switch to Batch and run again: the table is the same, but streaming corrects itself on the way and batch says each row once.',
  view: 'changelog',
  schema: `-- The rows of this table are in the Data tab.
CREATE TABLE readings (
  room    STRING,
  celsius INT
);
`,
  query: `-- The attic is warm at first, and then it is not.
SELECT room, AVG(celsius) AS average
FROM readings
GROUP BY room
HAVING AVG(celsius) > 20;
`,
  data: {
    readings: `room,celsius
attic,24
kitchen,22
cellar,12
attic,14
kitchen,26
office,21
`,
  },
};
