import { isWord, matchesAt } from '@streamfiddle/sql';
import {
  type Advice,
  type Diagnosis,
  PARSE_FAILED,
  phraseAtFault,
  says,
  saysOf,
} from '../diagnosis';
import type { Scene } from '../scene';
import { code } from '../spelling';

const ANY_FAILURE = /^/;

function emitClause(scene: Scene): Advice | null {
  const place = phraseAtFault(scene, 'EMIT CHANGES', 'EMIT FINAL');
  const [emit, kind] = place ?? [];
  if (!emit || !kind) return null;
  const before = scene.fiddle[scene.panel].slice(0, emit.from);
  const spaceOnly = before.trimEnd().length === scene.tokens[scene.tokens.indexOf(emit) - 1]?.to;
  // After a comment, the line break has to stay.
  const from = spaceOnly ? before.trimEnd().length : emit.from;
  const clause = `EMIT ${kind.text.toUpperCase()}`;
  const flink = isWord(kind, 'FINAL')
    ? 'a Flink window always emits once, when it closes'
    : 'a streaming query in Flink always emits its changes';
  return {
    hint: `${clause} is ksqlDB syntax; ${flink}.`,
    place,
    fix: {
      label: `Remove ${clause}`,
      edits: [{ panel: scene.panel, from, to: kind.to, insert: '' }],
    },
  };
}

function joinWithin({ tokens }: Scene): Advice | null {
  const index = tokens.findIndex(
    (token, each) => isWord(token, 'WITHIN') && tokens[each + 1]?.kind === 'number',
  );
  if (index < 0) return null;
  return {
    hint: "JOIN … WITHIN is ksqlDB syntax; Flink bounds a join in its condition, as in `a.ts BETWEEN b.ts AND b.ts + INTERVAL '1' HOUR`.",
    place: tokens.slice(index, index + 3),
  };
}

function arrow({ tokens, at }: Scene): Advice | null {
  const index = [at, at - 1].find((each) => matchesAt(tokens, each, '-', '>'));
  if (index === undefined) return null;
  return {
    hint: "`->` is ksqlDB or PostgreSQL syntax; Flink reads a row's field with a dot, and JSON text with JSON_VALUE.",
    place: tokens.slice(index, index + 2),
  };
}

const CONFLUENT_FUNCTION =
  /function signature ((?:AI|ML)_\w+|KEY_SEARCH_AGG|TEXT_SEARCH_AGG|VECTOR_SEARCH_AGG|FEDERATED_SEARCH)\(/i;

/** Tried early: such a script is wrong in several ways at once, and the product is the reason. */
export const OTHER_PRODUCT_DIAGNOSES: Diagnosis[] = [
  saysOf(
    PARSE_FAILED,
    [
      'CREATE STREAM',
      'REPLACE STREAM',
      'SOURCE STREAM',
      'DROP STREAM',
      'SHOW STREAMS',
      'LIST STREAMS',
    ],
    "STREAM is ksqlDB syntax; in Flink a stream is a table, as in `CREATE TABLE … WITH ('connector' = 'kafka')`.",
  ),
  saysOf(
    PARSE_FAILED,
    ['KAFKA_TOPIC =', 'VALUE_FORMAT =', 'KEY_FORMAT ='],
    "These are ksqlDB options; Flink takes `WITH ('connector' = 'kafka', 'topic' = '…', 'format' = 'json')`.",
  ),
  saysOf(
    PARSE_FAILED,
    ['WINDOW TUMBLING', 'WINDOW HOPPING', 'WINDOW SESSION ('],
    "This window is ksqlDB syntax; Flink reads `FROM TUMBLE(TABLE t, DESCRIPTOR(ts), INTERVAL '1' MINUTE)`, or HOP or SESSION, and groups by window_start and window_end.",
  ),
  saysOf(
    PARSE_FAILED,
    [
      'SHOW TOPICS',
      'LIST TOPICS',
      'SHOW QUERIES',
      'SOURCE CONNECTOR',
      'SINK CONNECTOR',
      'TERMINATE',
    ],
    'This is a ksqlDB command, which Flink does not have.',
  ),
  ...[joinWithin, emitClause, arrow].map((advise) => ({ when: PARSE_FAILED, advise })),
  {
    when: /Column '(ROWTIME|ROWKEY|ROWPARTITION|ROWOFFSET|WINDOWSTART|WINDOWEND)' not found in (?:any table|table '[^']*')$/,
    advise: (_, name) => ({
      hint: `${code(name)} is a ksqlDB pseudo-column; Flink has METADATA columns for a record's timestamp, partition and offset, and window_start and window_end.`,
    }),
  },
  says(
    /Column '\$rowtime' not found/,
    "`$rowtime` is Confluent Cloud's column for a Kafka record's timestamp; here a view, a subquery or a generator has it only if it selects or declares it.",
  ),
  {
    when: CONFLUENT_FUNCTION,
    advise: (_, name) => ({
      hint: `${code(name)} is a function of Confluent Cloud, not of Apache Flink.`,
    }),
  },
  saysOf(
    ANY_FAILURE,
    ['CREATE AGENT', 'CREATE TOOL', 'SHOW AGENTS', 'SHOW TOOLS'],
    'Agents and tools are features of Confluent Cloud, not of Apache Flink.',
  ),
  saysOf(
    /not found|does not exist/,
    ['INFORMATION_SCHEMA', '`INFORMATION_SCHEMA`'],
    'INFORMATION_SCHEMA is a feature of Confluent Cloud; Apache Flink has SHOW TABLES and DESCRIBE.',
  ),
  saysOf(
    /not found|does not exist|Cannot find table/,
    [
      'EXAMPLES . MARKETPLACE',
      '`EXAMPLES` . `MARKETPLACE`',
      'CATALOG EXAMPLES',
      'CATALOG `EXAMPLES`',
    ],
    "examples.marketplace is Confluent Cloud's own catalog: declare the table here, with `'connector' = 'confluent'` for generated rows, and use its bare name.",
  ),
];
