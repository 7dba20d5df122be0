import { closingIndex, isName, isWord, matchesAt, type Token } from '@streamfiddle/sql';
import { isInteger } from '@streamfiddle/table-data/cells';
import { type Advice, type Diagnosis, PARSE_FAILED } from '../diagnosis';
import { rewrite } from '../edits';
import { operandEndingAt } from '../operands';
import { type Scene, textOf } from '../scene';
import { typesOfColumn } from '../types';

const HINT = '`::` is a PostgreSQL cast; Flink writes `CAST(value AS type)`.';

/** The type of Flink's that holds the same values. Some share a name with a narrower one. */
const SAME_VALUES: Readonly<Record<string, string>> = {
  STRING: 'STRING,TEXT,VARCHAR,CHARACTER VARYING',
  BOOLEAN: 'BOOL,BOOLEAN',
  SMALLINT: 'INT2,SMALLINT',
  INT: 'INT,INT4,INTEGER',
  BIGINT: 'BIGINT,INT8',
  FLOAT: 'FLOAT4,REAL',
  DOUBLE: 'DOUBLE,DOUBLE PRECISION,FLOAT,FLOAT8',
  DECIMAL: 'DEC,DECIMAL,NUMERIC',
  DATE: 'DATE',
  TIMESTAMP: 'TIMESTAMP,TIMESTAMP WITHOUT TIME ZONE',
  TIMESTAMP_LTZ: 'TIMESTAMP WITH TIME ZONE,TIMESTAMPTZ',
};
const TAKE_A_SIZE = ['DECIMAL', 'TIMESTAMP', 'TIMESTAMP_LTZ'];
const WHOLE_NUMBERS = ['SMALLINT', 'INT', 'BIGINT'];

interface Target {
  type: string;
  size: Token[];
  last: Token;
}

function readTarget(tokens: readonly Token[], start: number): Target | undefined {
  const [longest] = Object.entries(SAME_VALUES)
    .flatMap(([type, names]) => names.split(',').map((name) => ({ type, words: name.split(' ') })))
    .filter(({ words }) => matchesAt(tokens, start, ...words))
    .sort((a, b) => b.words.length - a.words.length);
  if (!longest) return undefined;
  const open = start + longest.words.length;
  const size = tokens[open]?.text === '(' ? tokens.slice(open, closingIndex(tokens, open) + 1) : [];
  const [last, next] = tokens.slice(open + size.length - 1);
  const goesOn = next?.text === '[' || isWord(next, 'ARRAY', 'WITH', 'WITHOUT');
  const fits = size.length === 0 || TAKE_A_SIZE.includes(longest.type);
  return last && fits && !goesOn ? { type: longest.type, size, last } : undefined;
}

function hasNoFraction(scene: Scene, value: Token[]): boolean {
  const [first, last] = [value[0], value.at(-1)];
  if (isWord(first, 'COUNT') || (value.length === 1 && /^'?-?\d+'?$/.test(first?.text ?? ''))) {
    return true;
  }
  const types = last && isName(last) ? typesOfColumn(scene, last) : [];
  return (
    types.length > 0 &&
    types.every((type) => isInteger(type) || type.kind === 'STRING' || type.kind === 'BOOLEAN')
  );
}

function postgresCast(scene: Scene): Advice | null {
  const { tokens, at } = scene;
  if (!matchesAt(tokens, at, ':', ':')) return null;
  const value = operandEndingAt(tokens, at - 1);
  const target = readTarget(tokens, at + 2);
  if (!target || value.length === 0) return { hint: HINT };
  const { type, size, last } = target;
  const place = [...value, last];
  if (type === 'DECIMAL' && size.length === 0) {
    const why =
      'A bare DECIMAL has no decimal places in Flink, so give it a size, as in `DECIMAL(10, 2)`.';
    return { hint: `${HINT} ${why}`, place };
  }
  if (WHOLE_NUMBERS.includes(type) && !hasNoFraction(scene, value)) {
    const why = `It cuts a fraction off, where PostgreSQL rounds: for that, write \`CAST(ROUND(value) AS ${type})\`.`;
    return { hint: `${HINT} ${why}`, place };
  }
  const written = size.length > 0 ? type + textOf(scene, size) : type;
  return rewrite(scene, place, `CAST(${textOf(scene, value)} AS ${written})`, HINT);
}

export const POSTGRES_CAST_DIAGNOSES: Diagnosis[] = [{ when: PARSE_FAILED, advise: postgresCast }];
