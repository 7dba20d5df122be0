import type { Example } from './example';

export const endlessStream: Example = {
  id: 'endless-stream',
  title: 'An endless stream',
  group: 'Basics',
  watch:
    'This query never finishes: six rows keep changing in the Table while the Changelog grows, until you press Stop.',
  schema: `-- Five throws of a die every second, for ever.
CREATE TABLE throws (
  face INT
) WITH (
  'connector' = 'datagen',
  'rows-per-second' = '5',
  'fields.face.min' = '1',
  'fields.face.max' = '6'
);
`,
  query: `SELECT face, COUNT(*) AS thrown
FROM throws
GROUP BY face;
`,
};
