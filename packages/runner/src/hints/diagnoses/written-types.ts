import {
  closingIndex,
  isWord,
  matchesAt,
  openingIndex,
  quoteString,
  type Token,
  tokenValue,
} from '@streamfiddle/sql';
import { type DataType, INTEGER_BITS, isInteger, isNumeric } from '@streamfiddle/table-data/cells';
import { type Edit, insertBefore, replace, rewrite } from '../edits';
import { insertInto, readInserts, targetColumns, writtenRows } from '../inserts';
import { type Advice, PARSE_FAILED, type Diagnosis, says } from '../diagnosis';
import { isOperand } from '../operands';
import { type Scene, textOf } from '../scene';
import { code } from '../spelling';
import { declarable, isTimestamp, typeOrOther } from '../types';

const DATE_TIME = /^(\d{4}-\d\d-\d\d)(?:[ T](\d\d:\d\d)(:\d\d(?:\.\d+)?)?)?$/;

/** Whether the number goes into the column as it is. A CAST would cut it, or wrap it around. */
function holds(type: DataType, number: string): boolean {
  if (!isInteger(type)) return isNumeric(type) && /^-?\d+(\.\d+)?$/.test(number);
  if (!/^-?\d+$/.test(number)) return false;
  return BigInt.asIntN(INTEGER_BITS[type.kind], BigInt(number)) === BigInt(number);
}

function literalFromNumber(number: string, type: DataType): string | undefined {
  if (type.kind === 'STRING') return quoteString(number);
  if (type.kind === 'BOOLEAN') return ['FALSE', 'TRUE'][Number(number)];
  // A whole number is an INT, which is wider than these.
  const narrow = type.kind === 'TINYINT' || type.kind === 'SMALLINT';
  return narrow && holds(type, number) ? `CAST(${number} AS ${type.kind})` : undefined;
}

function literalFromText(text: string, type: DataType): string | undefined {
  const [, date, time, seconds = ':00'] = DATE_TIME.exec(text) ?? [];
  if (isTimestamp(type)) return date && `TIMESTAMP '${date} ${time ?? '00:00'}${seconds}'`;
  if (type.kind === 'DATE') return date && !time ? `DATE '${date}'` : undefined;
  if (type.kind === 'TIME')
    return /^\d\d:\d\d:\d\d(\.\d+)?$/.test(text) ? `TIME ${quoteString(text)}` : undefined;
  if (type.kind === 'BOOLEAN') return /^(true|false)$/i.test(text) ? text.toUpperCase() : undefined;
  return holds(type, text) ? (literalFromNumber(text, type) ?? text) : undefined;
}

/** The value as a literal of the column's type, where other databases would convert it unasked. */
function typedLiteral(tokens: Token[], type: DataType): string | undefined {
  const [value, more] = tokens;
  const text = tokens.map((token) => token.text).join('');
  if (/^-?\d+(\.\d+)?$/.test(text)) return literalFromNumber(text, type);
  if (!value || more) return undefined;
  const written = declarable(type);
  if (isWord(value, 'NULL')) return written && `CAST(NULL AS ${written})`;
  return value.kind === 'string' ? literalFromText(tokenValue(value), type) : undefined;
}

/** In every INSERT of the script, or each would fail in its turn. */
function typeLiterals(scene: Scene): Edit[] {
  return scene.script.flatMap(readInserts).flatMap((insert) => {
    const columns = targetColumns(scene, insert);
    return writtenRows(insert.query)
      .filter((row) => row.length === columns.length)
      .flatMap((row) =>
        row.flatMap((value, index) => {
          const typed = typedLiteral(value, typeOrOther(columns[index]));
          return typed ? [replace(insert, value, typed)] : [];
        }),
      );
  });
}

function typeMismatch(scene: Scene, path: string, column: string): Advice | null {
  const insert = insertInto(scene, path);
  if (!insert) return null;
  const columns = targetColumns(scene, insert);
  const index = columns.findIndex(({ name }) => name === column);
  const type = typeOrOther(columns[index]);
  const wanted = declarable(type) ?? 'another type';
  const rows = writtenRows(insert.query);
  const place = rows[0]?.length === columns.length ? rows[0][index] : undefined;
  const literal = place && typedLiteral(place, type);
  if (literal) {
    return {
      hint: `Flink does not convert a value to fit its column, so for ${code(column)} this is written ${code(literal)}.`,
      place,
      fix: { label: 'Type the literals', edits: typeLiterals(scene) },
    };
  }
  const given = typeOrOther(scene.failure.queryColumns?.[index]);
  if (place && rows.length === 1 && isNumeric(type) && isNumeric(given)) {
    const hint = `This is a ${declarable(given) ?? ''} and ${code(column)} a narrower ${wanted}, to which Flink converts only when asked.`;
    const isCount = type.kind === 'INT' && isWord(place[0], 'COUNT') && isOperand(place);
    if (isCount) return rewrite(scene, place, `CAST(${textOf(scene, place)} AS INT)`, hint);
    return {
      hint: `${hint} A CAST loses what does not fit, so you may want a wider column.`,
      place,
    };
  }
  return {
    hint: `Columns are filled by position, not by name, and number ${index + 1}, ${code(column)}, takes ${wanted}: reorder the query's columns, or CAST this one.`,
    place: place ?? insert.nameTokens,
  };
}

function bareNull(scene: Scene): Advice {
  const edits = typeLiterals(scene);
  const mended = edits.some(
    ({ panel, from }) => panel === scene.panel && from === scene.marked[0]?.from,
  );
  return {
    hint: 'Flink cannot tell the type of a bare NULL here: write it as `CAST(NULL AS STRING)`, with the type that you mean.',
    fix: mended ? { label: 'Type the NULLs', edits } : undefined,
  };
}

/** After `VALUES (`, the parser takes ROW for the whole row and not for its first value. */
function leadingRow(scene: Scene): Advice | null {
  const leads = (tokens: readonly Token[], index: number): boolean =>
    matchesAt(tokens, index - 1, '(', 'ROW', '(') &&
    /^(VALUES|,)$/i.test(tokens[index - 2]?.text ?? '') &&
    tokens[closingIndex(tokens, index + 1) + 1]?.text === ',' &&
    tokens.some((token) => isWord(token, 'VALUES'));
  const row = openingIndex(scene.tokens, scene.at) + 1;
  if (!leads(scene.tokens, row)) return null;
  const edits = scene.script.flatMap((statement) =>
    statement.tokens.flatMap((_, index, tokens) =>
      leads(tokens, index) ? [insertBefore(statement, tokens.slice(index - 1, index), 'ROW')] : [],
    ),
  );
  return {
    hint: 'Flink takes a leading ROW for the whole row: where it is only the first value, write `ROW(ROW(…), …)`.',
    place: scene.tokens.slice(row, row + 1),
    noticedLater: true,
    fix: { label: 'Name the outer ROW', edits },
  };
}

export const VALUES_SYNTAX_DIAGNOSES: Diagnosis[] = [{ when: PARSE_FAILED, advise: leadingRow }];

export const WRITTEN_TYPE_DIAGNOSES: Diagnosis[] = [
  {
    when: /sink for '(.+?)' do not match\.\nCause: Incompatible types for sink column '(.+?)'/,
    advise: typeMismatch,
  },
  { when: /Illegal use of 'NULL'/, advise: bareNull },
  says(
    /VALUES operator must have compatible types/,
    'Every row must have as many values as the first, and of the same types.',
  ),
];
