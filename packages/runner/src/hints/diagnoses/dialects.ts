import {
  clauseAt,
  dottedName,
  isWord,
  matchesAt,
  openingIndex,
  selectAround,
} from '@streamfiddle/sql';
import { insertAfter, replace, rewrite } from '../edits';
import {
  type Advice,
  type Diagnosis,
  PARSE_FAILED,
  phrase,
  phraseAtFault,
  saysOf,
} from '../diagnosis';
import { operandEndingAt } from '../operands';
import { type Scene, textOf } from '../scene';

/** Words that another database wants, and the text that Flink takes in their place. */
function spelledAs(words: string, text: string, hint: string): Diagnosis {
  return {
    when: PARSE_FAILED,
    advise(scene) {
      const place = phraseAtFault(scene, words);
      return place ? rewrite(scene, place, text, hint) : null;
    },
  };
}

function bangEqual(scene: Scene): Advice | null {
  const place = phraseAtFault(scene, '!=') ?? phrase(scene.tokens, '!=');
  if (!place) return null;
  const edits = scene.script.flatMap((statement) =>
    statement.tokens
      .filter(({ text }) => text === '!=')
      .map((sign) => replace(statement, [sign], '<>')),
  );
  return {
    hint: 'Flink spells "not equal" as `<>`.',
    place,
    fix: { label: 'Change to <>', edits },
  };
}

function indexAtFault(scene: Scene, words: string): number {
  const [first] = phraseAtFault(scene, words) ?? [];
  return first ? scene.tokens.indexOf(first) : -1;
}

function selectTop(scene: Scene): Advice | null {
  const { tokens } = scene;
  const index = indexAtFault(scene, 'SELECT TOP');
  const [top, count, next] = tokens.slice(index + 1);
  if (index < 0 || !top || count?.kind !== 'number' || !next) return null;
  const advice = {
    hint: 'TOP is SQL Server syntax; Flink ends the query with LIMIT.',
    place: [top, count],
  };
  // After the last query of a UNION, LIMIT would count the rows of them all.
  const combined = tokens.some(
    (token, each) =>
      isWord(token, 'UNION', 'INTERSECT', 'EXCEPT') &&
      openingIndex(tokens, each) === openingIndex(tokens, index),
  );
  if (combined || isWord(next, 'PERCENT', 'WITH')) return advice;
  const end = Math.max(
    ...Object.values(selectAround(tokens, index) ?? {}).map((clause) => clause.end),
  );
  const edits = [
    { panel: scene.panel, from: top.from, to: next.from, insert: '' },
    insertAfter(scene, tokens.slice(0, end), ` LIMIT ${count.text}`),
  ];
  return { ...advice, fix: { label: `Change to LIMIT ${count.text}`, edits } };
}

function limitWithComma(scene: Scene): Advice | null {
  const { tokens } = scene;
  const index = tokens.findIndex(
    (token, each) => isWord(token, 'LIMIT') && tokens[each + 2]?.text === ',',
  );
  const [, skipped, , count] = tokens.slice(index);
  if (index < 0 || !skipped || !count) return null;
  const hint =
    'LIMIT with two numbers is MySQL syntax; Flink writes the rows to skip after OFFSET.';
  return rewrite(
    scene,
    tokens.slice(index, index + 4),
    `LIMIT ${count.text} OFFSET ${skipped.text}`,
    hint,
  );
}

function ilike(scene: Scene): Advice | null {
  const { tokens } = scene;
  const index = indexAtFault(scene, 'ILIKE');
  const hint = 'Flink has no ILIKE: compare both sides in lower case with LIKE.';
  const value = operandEndingAt(tokens, index - 1);
  const [pattern, next] = tokens.slice(index + 1);
  // With `||` on either side, only a part of it would be lowered.
  const whole = [tokens[index - value.length - 1], next].every((token) => token?.text !== '||');
  const plain = pattern && /^'[^\\]*$/.test(pattern.text) && !isWord(next, 'ESCAPE');
  if (index < 0 || value.length === 0 || !whole || !plain) return { hint };
  const text = `LOWER(${textOf(scene, value)}) LIKE ${pattern.text.toLowerCase()}`;
  return rewrite(scene, [...value, pattern], text, hint);
}

function unnestInSelect(scene: Scene): Advice | null {
  const index = indexAtFault(scene, 'UNNEST');
  const select = selectAround(scene.tokens, index);
  if (!select || clauseAt(select, index) !== 'SELECT') return null;
  return {
    hint: 'UNNEST belongs in FROM, as in `CROSS JOIN UNNEST(array) AS t (element)`.',
    place: scene.tokens.slice(index, index + 1),
  };
}

function aliasBeforePeriod(scene: Scene): Advice | null {
  const { tokens, at } = scene;
  const alias = tokens[at - 1];
  if (!alias || !matchesAt(tokens, at, 'FOR', 'SYSTEM_TIME', 'AS', 'OF')) return null;
  const hint = 'The alias of a table goes after its FOR SYSTEM_TIME AS OF, not before.';
  const time = dottedName(tokens, at + 4);
  if (time.length === 0) return { hint };
  const period = tokens.slice(at, at + 4 + time.length);
  const first = isWord(tokens[at - 2], 'AS') ? at - 2 : at - 1;
  const place = [...tokens.slice(first, at), ...period];
  return rewrite(scene, place, `${textOf(scene, period)} AS ${alias.text}`, hint);
}

export const DIALECT_DIAGNOSES: Diagnosis[] = [
  { when: /Bang equal/, advise: bangEqual },
  { when: /'LIMIT start, count'/, advise: limitWithComma },
  { when: /function signature ILIKE/, advise: ilike },
  spelledAs('= =', '=', 'SQL compares with a single `=`.'),
  spelledAs('& &', 'AND', 'SQL joins conditions with AND.'),
  spelledAs('<= >', 'IS NOT DISTINCT FROM', 'Flink spells this comparison IS NOT DISTINCT FROM.'),
  spelledAs('INTO TABLE', 'INTO', 'Flink has no TABLE after INSERT INTO.'),
  spelledAs('ADD COLUMN', 'ADD', 'Flink has no COLUMN after ADD.'),
  spelledAs(
    'MATERIALIZED VIEW',
    'VIEW',
    'Flink has no materialized view: a streaming query over a plain one is always up to date.',
  ),
  ...[selectTop, aliasBeforePeriod, unnestInSelect].map((advise) => ({
    when: PARSE_FAILED,
    advise,
  })),
  saysOf(
    PARSE_FAILED,
    ['LATERAL VIEW'],
    'LATERAL VIEW is Hive and Spark syntax; Flink writes `CROSS JOIN UNNEST(array) AS t (element)`.',
  ),
  saysOf(
    PARSE_FAILED,
    ['AUTO_INCREMENT', 'AUTOINCREMENT', 'GENERATED ALWAYS', 'GENERATED BY'],
    'Flink only describes data that is kept elsewhere, so it numbers no rows: leave this out and supply the values.',
  ),
  saysOf(
    PARSE_FAILED,
    [
      'FOREIGN KEY',
      'REFERENCES',
      'CHECK (',
      'CREATE INDEX',
      'CREATE UNIQUE INDEX',
      'DEFAULT',
      'ENGINE =',
    ],
    'Flink only describes data that is kept elsewhere, so it has no defaults, indexes or checks: leave this out.',
  ),
  saysOf(
    PARSE_FAILED,
    ['DISTINCT ON'],
    'DISTINCT ON is PostgreSQL syntax; Flink keeps the rows where `ROW_NUMBER() OVER (PARTITION BY … ORDER BY …)` is 1.',
  ),
  saysOf(
    PARSE_FAILED,
    ['ON DUPLICATE', 'ON CONFLICT ('],
    'Flink needs no such clause to upsert: a row replaces the one with the same PRIMARY KEY.',
  ),
  saysOf(
    PARSE_FAILED,
    ['STORED AS', 'TBLPROPERTIES', 'CREATE EXTERNAL', 'ROW FORMAT'],
    "This is Hive syntax; Flink says where and how rows are kept in `WITH ('connector' = …, 'format' = …)`.",
  ),
  saysOf(
    /Non-query expression|SQL parse failed/,
    ['* EXCEPT (', '* EXCLUDE'],
    'Flink cannot leave columns out of `*`: list those that you want.',
  ),
  saysOf(PARSE_FAILED, ['GROUP BY ALL'], 'Flink has no GROUP BY ALL: list the columns.'),
  saysOf(
    PARSE_FAILED,
    ['AT TIME ZONE'],
    "Flink shows a TIMESTAMP_LTZ in the zone of `SET 'table.local-time-zone'`, and moves text between zones with CONVERT_TZ.",
  ),
  saysOf(PARSE_FAILED, ['UNSIGNED'], 'Flink has no unsigned numbers: use the next larger type.'),
  saysOf(
    PARSE_FAILED,
    ['EXPLAIN ANALYZE'],
    'Flink has no EXPLAIN ANALYZE: run the query and open its plan, which counts the rows of each operator.',
  ),
  saysOf(/LogicalRepeatUnion/, ['WITH RECURSIVE'], 'Flink cannot run a recursive query.'),
  saysOf(
    /"validator" is null/,
    ['PIVOT', 'UNPIVOT'],
    'Flink cannot run PIVOT: give each column an aggregate with `FILTER (WHERE …)`.',
  ),
  {
    when: /function signature RLIKE|Encountered "REGEXP"/i,
    advise: () => ({ hint: 'Flink matches a regular expression with `REGEXP(text, pattern)`.' }),
  },
];
