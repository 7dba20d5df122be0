import { matchesAt, type Token } from '../tokenize';

export interface Phrase {
  words: string[];
  summary: string;
  page: string;
}

// A line in square brackets names the page of those below it. `|` parts spellings of one thing.
const PHRASES = `
[queries/select]
SELECT: Chooses and computes the columns of each row.
FROM: Names the tables, views and subqueries that are read.
WHERE: Keeps the rows for which the condition is TRUE. One for which it is NULL is dropped too.
VALUES: Rows written out in the statement.
[queries/select-distinct]
DISTINCT: Leaves out repeats. On a stream, Flink keeps each different value that it has seen.
[queries/with]
WITH: Names a query for use in the statement that follows.
[queries/group-agg]
GROUP BY: One row for each key. On a stream it is updated by every event, unless the keys include a window's start and end.
HAVING: Keeps the groups for which the condition is TRUE. On a stream, a group that stops passing is taken back.
GROUPING SETS: Groups in several ways at once. A column that a set leaves out is NULL.
ROLLUP: Groups by each leading part of the list, down to a grand total.
CUBE: Groups by every combination of the columns.
FILTER: Gives this aggregate only the rows that meet the condition.
[queries/over-agg]
OVER: Computes a value for each row from the rows around it, and keeps the row.
PARTITION BY: Treats the rows of each key apart from the others.
ROWS BETWEEN: A frame counted in rows.
RANGE BETWEEN: A frame measured in the ordering column. Rows with the same value share a result.
UNBOUNDED PRECEDING: The frame starts at the key's first row.
CURRENT ROW: The frame ends at this row.
[queries/orderby]
ORDER BY: Sorts. A whole stream can be sorted only by a time attribute, ascending, unless there is a LIMIT.
[queries/limit]
LIMIT: Keeps so many rows. Without ORDER BY, which ones is not defined.
[queries/joins]
JOIN|INNER JOIN: Pairs the rows that meet the condition. With no bound in time, Flink keeps both sides for ever, or until their TTL.
LEFT JOIN|LEFT OUTER JOIN: A join that also keeps each left row without a partner, padded with NULLs.
RIGHT JOIN|RIGHT OUTER JOIN: A join that also keeps each right row without a partner, padded with NULLs.
FULL JOIN|FULL OUTER JOIN: A join that also keeps the rows of both sides that have no partner, padded with NULLs.
CROSS JOIN: Pairs each row with every row of the other side, such as each element from UNNEST.
LATERAL: The right side may use the columns of each left row.
FOR SYSTEM_TIME AS OF: Joins the table as it was at that time: its version at an event time, or a lookup at processing time.
[queries/set-ops]
UNION ALL: The rows of both queries. It keeps no state.
UNION: The different rows of both queries. On a stream, Flink keeps each to know a repeat.
INTERSECT: The rows that both queries have.
EXCEPT: The rows of the first query that the second lacks.
NOT IN: TRUE where the value equals none of the list. One NULL in the list, and it is never TRUE.
IN: TRUE where the value equals one of the list.
EXISTS: TRUE where the subquery has a row.
[queries/match_recognize]
MATCH_RECOGNIZE: Finds runs of rows that follow a pattern, in the order of time.
MEASURES: The columns that each match gives.
ONE ROW PER MATCH: Each match gives a single row.
AFTER MATCH SKIP: Where the search for the next match begins.
PATTERN: The order of the variables, written like a regular expression.
WITHIN: The longest that a match may last. It also lets Flink forget partial matches.
DEFINE: What a row must meet to count as each variable. One that is not defined takes any row.
[functions]
CASE: The value of the first WHEN that is TRUE. With none, and no ELSE, it is NULL.
BETWEEN: TRUE from the first value to the second, both included.
IS NULL|IS NOT NULL: The way to test for NULL, since = NULL is never TRUE.
IS DISTINCT FROM|IS NOT DISTINCT FROM: Compares as if NULL were a value like any other.
CURRENT_TIMESTAMP: The current moment: read for each row on a stream, and once in batch.
LOCALTIMESTAMP: The current date and time in the session's zone.
CURRENT_DATE: Today, in the session's zone.
[ddl/create]
CREATE TABLE: Describes rows that live elsewhere, such as in a topic. Flink itself stores none.
CREATE VIEW: Names a query. It runs as a part of each statement that reads it.
CREATE TEMPORARY: Lasts for this session only, and hides a permanent one of the same name.
CREATE FUNCTION: Gives a name in SQL to a class of your own.
CREATE CATALOG: Connects to a store of databases and tables.
WATERMARK FOR: Makes this column the event time. The expression says how far time has come; a row behind that is late.
PRIMARY KEY: Promises that the key is unique and never NULL. A sink that can replaces its rows by it.
NOT ENFORCED: Flink trusts the key, and does not check it.
METADATA: A column from the record's envelope, such as its timestamp or offset.
VIRTUAL: This metadata is read, and never written.
PARTITIONED BY: The columns by which the store divides its files or buckets.
[dml/insert]
INSERT INTO: Starts a job that writes the query's changes to the table.
INSERT OVERWRITE: Replaces what the table or partition holds. For batch mode.
STATEMENT SET: Runs several INSERTs as one job, which reads a shared source once.
ON CONFLICT: What to do when different rows of the query have the sink's same key. New in Flink 2.3.
[utility/explain]
EXPLAIN: Shows the plan, and runs nothing.
[utility/describe]
DESCRIBE: Lists a table's columns, types, key and watermark.
[types]
INTERVAL: A length of time. Over 99 of a unit needs a precision, as in INTERVAL '100' DAY(3).
TIMESTAMP: A date and a time of day, in no zone. An event time has at most 3 decimal places.
TIMESTAMP_LTZ: A moment, shown in the session's time zone. It is the type for an epoch.
DECIMAL|NUMERIC: An exact number with so many digits, so many of them after the point. Alone it means (10, 0).
DOUBLE|FLOAT: A binary floating-point number. Sums of it are not exact.
INT|INTEGER: A whole number up to 2,147,483,647. Dividing two gives a whole number.
BIGINT: A whole number of 64 bits.
STRING|VARCHAR: Text. Comparing it minds the letter case.
BOOLEAN: TRUE, FALSE or NULL.
ARRAY: A list of one type. Its positions count from 1.
MAP: Keys with values. Reading a missing key gives NULL.
NOT NULL: The column never holds NULL.
`;

function readPhrases(): Phrase[] {
  let page = '';
  return PHRASES.trim()
    .split('\n')
    .flatMap((line) => {
      const [, spellings, summary] = /^([A-Z_ |]+): (.+)$/.exec(line) ?? [];
      if (spellings === undefined || summary === undefined) {
        page = line.slice(1, -1);
        return [];
      }
      return spellings
        .split('|')
        .map((spelling) => ({ words: spelling.split(' '), summary, page }));
    })
    .sort((a, b) => b.words.length - a.words.length);
}

const LONGEST_FIRST = readPhrases();

/** The longest known phrase that the token at `index` is a word of, and where it starts. */
export function phraseAt(
  tokens: readonly Token[],
  index: number,
): { phrase: Phrase; start: number } | null {
  for (const phrase of LONGEST_FIRST) {
    for (let start = index; start > index - phrase.words.length && start >= 0; start--) {
      if (matchesAt(tokens, start, ...phrase.words)) return { phrase, start };
    }
  }
  return null;
}
