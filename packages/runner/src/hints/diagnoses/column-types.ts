import {
  closingIndex,
  isName,
  isWord,
  matchesAt,
  openingIndex,
  type Token,
  TYPE_WORDS,
} from '@streamfiddle/sql';
import { type Edit, replace, rewrite } from '../edits';
import { type Advice, type Diagnosis, PARSE_FAILED, phraseAtFault } from '../diagnosis';
import { slip } from '../respelling';
import type { PanelStatement, Scene } from '../scene';
import { closestSpelling, code } from '../spelling';

const FOREIGN_TYPES: Readonly<Record<string, string>> = {
  STRING: 'CLOB JSON JSONB LONGTEXT MEDIUMTEXT NVARCHAR TEXT TINYTEXT UUID VARCHAR2',
  'TIMESTAMP(3)': 'DATETIME',
  'TIMESTAMP(9)': 'DATETIME2 TIMESTAMP_NTZ',
  'TIMESTAMP_LTZ(6)': 'TIMESTAMPTZ',
  BOOLEAN: 'BOOL',
  SMALLINT: 'INT2 SHORT',
  INT: 'INT4 INT32 MEDIUMINT SERIAL',
  BIGINT: 'BIGSERIAL INT8 INT64 LONG',
  FLOAT: 'FLOAT4',
  DOUBLE: 'FLOAT8 FLOAT64',
  DECIMAL: 'NUMBER',
  BYTES: 'BLOB BYTEA',
  ROW: 'STRUCT',
};

/** Flink's name for a type of another database. */
function flinkTypeFor(name: string): string | undefined {
  const upper = name.toUpperCase();
  return Object.entries(FOREIGN_TYPES).find(([, names]) => names.split(' ').includes(upper))?.[0];
}

/** Whether the token is where a column's definition or a cast has its type. */
function standsAsType(tokens: readonly Token[], index: number): boolean {
  if (tokens[index]?.kind !== 'word') return false;
  if (isWord(tokens[index - 1], 'AS')) {
    return isWord(tokens[openingIndex(tokens, index) - 1], 'CAST', 'TRY_CAST');
  }
  const followsName = isName(tokens[index - 1]) && /^[(,<]$/.test(tokens[index - 2]?.text ?? '');
  const declaresColumns =
    isWord(tokens[0], 'CREATE') && !tokens.slice(0, index).some((token) => isWord(token, 'SELECT'));
  return declaresColumns && (followsName || matchesAt(tokens, index - 2, 'ARRAY', '<'));
}

function retype(statement: PanelStatement, token: Token, index: number): Edit[] {
  const { tokens } = statement;
  const type = flinkTypeFor(token.text);
  if (!type || !standsAsType(tokens, index)) return [];
  const sized = tokens[index + 1]?.text === '(';
  const [name = type, digits] = type.split('(');
  // A bare DECIMAL has no decimal places, and would round.
  if (!sized) return type === 'DECIMAL' ? [] : [replace(statement, [token], type)];
  // Only these go on to take what was in the brackets.
  const keepsSize = digits !== undefined || type === 'DECIMAL' || type === 'ROW';
  const last = keepsSize ? index : closingIndex(tokens, index + 1);
  return [replace(statement, tokens.slice(index, last + 1), name)];
}

function foreignType(scene: Scene): Advice | null {
  const { tokens, at } = scene;
  const index = [at, at - 1].find((each) => standsAsType(tokens, each));
  const token = tokens[index ?? -1];
  if (!token || TYPE_WORDS.has(token.text.toUpperCase())) return null;
  const type = flinkTypeFor(token.text);
  if (!type) {
    const meant = closestSpelling(token.text.toUpperCase(), TYPE_WORDS);
    return meant ? slip(scene, token, meant) : null;
  }
  const edits = scene.script.flatMap((statement) =>
    statement.tokens.flatMap((each, place) => retype(statement, each, place)),
  );
  const hint = `Flink has no type ${token.text.toUpperCase()}; the nearest is`;
  const own = edits.find(({ panel, from }) => panel === scene.panel && from === token.from);
  if (!own)
    return { hint: `${hint} DECIMAL with a size, as in \`DECIMAL(10, 2)\`.`, place: [token] };
  return {
    hint: `${hint} ${code(own.insert)}.`,
    place: [token],
    fix: { label: edits.length > 1 ? "Use Flink's types" : `Change to ${own.insert}`, edits },
  };
}

function displayWidth(scene: Scene): Advice | null {
  const { tokens, at } = scene;
  const type = tokens[at - 1];
  if (
    !type ||
    !isWord(type, 'BIGINT', 'DOUBLE', 'FLOAT', 'INT', 'INTEGER', 'SMALLINT', 'STRING', 'TINYINT')
  )
    return null;
  if (tokens[at]?.text !== '(') return null;
  const place = tokens.slice(at - 1, closingIndex(tokens, at) + 1);
  const hint = `${type.text.toUpperCase()} takes no size in Flink.`;
  // These sizes are no display widths: they say how many digits are kept.
  return isWord(type, 'DOUBLE', 'FLOAT')
    ? { hint: `${hint} DOUBLE keeps about 15 digits, and DECIMAL as many as you say.`, place }
    : rewrite(scene, place, type.text, hint);
}

function withTimeZone(scene: Scene): Advice | null {
  const place = phraseAtFault(scene, 'WITH TIME ZONE');
  const hint =
    "Flink keeps no zone with a timestamp: WITH LOCAL TIME ZONE is a moment, shown in the session's zone.";
  return place ? rewrite(scene, place, 'WITH LOCAL TIME ZONE', hint) : null;
}

function collectionBrackets({ tokens, at }: Scene): Advice | null {
  const isCollection = isWord(tokens[at], 'ARRAY', 'MAP') && standsAsType(tokens, at);
  return isCollection
    ? { hint: 'Flink spells these types `ARRAY<INT>` and `MAP<STRING, INT>`.' }
    : null;
}

export const COLUMN_TYPE_DIAGNOSES: Diagnosis[] = [
  { when: /Unknown identifier/, advise: foreignType },
  ...[foreignType, displayWidth, withTimeZone, collectionBrackets].map((advise) => ({
    when: PARSE_FAILED,
    advise,
  })),
];
