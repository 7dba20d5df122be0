import type { Fiddle } from '@streamfiddle/core/fiddles';
import { tokenize, type Token } from '@streamfiddle/sql';
import { readCsv, writeCsv } from '../cells';
import { FieldValues, type Rewrite } from './field-values';
import { coreOf, KnownValues, replaceOccurrences, type Occurrence } from './known-values';
import { rewriteMessageValues } from './message-values';
import { NUMBER, Pseudonyms } from './pseudonyms';

/** A field of the messages, or a column of table data, whose values can be replaced. */
export interface ReplaceableField {
  name: string;
  example: string;
}

/** A shorter number, or a shorter word within a text, is as likely there for another reason. */
const TELLING_DIGITS = 5;
const TELLING_LETTERS = 3;
/** Debezium's `c` is no one's initial. */
const OPERATION_FIELDS = ['op', 'op_type'];
const UNNAMED = { field: '', secret: false };

function rewriteData(csv: string, rewrite: Rewrite): string {
  const { header, rows, problem } = readCsv(csv);
  if (problem) return rewrite(csv, UNNAMED);
  const values = new FieldValues(rewrite);
  const rewritten = rows.map((cells) =>
    cells.map((cell, at) => {
      const column = header[at] ?? '';
      return cell === null || column === '_kind'
        ? cell
        : values.inText(cell, values.placeOf(column));
    }),
  );
  const same = rewritten.every((cells, row) => cells.every((cell, at) => cell === rows[row]?.[at]));
  return same ? csv : writeCsv(header, rewritten);
}

function rewriteRecords(fiddle: Fiddle, rewrite: Rewrite): Fiddle {
  const data = Object.entries(fiddle.data).map(
    ([table, csv]) => [table, rewriteData(csv, rewrite)] as const,
  );
  return { ...rewriteMessageValues(fiddle, () => rewrite), data: Object.fromEntries(data) };
}

function eachValue(fiddle: Fiddle, visit: (value: string, field: string) => void): void {
  rewriteRecords(fiddle, (value, { field }) => {
    visit(value, field);
    return value;
  });
}

/** Either side of `'key' = 'value'`. */
function isOption(tokens: readonly Token[], index: number): boolean {
  return [-1, 1].some(
    (side) => tokens[index + side]?.text === '=' && tokens[index + 2 * side]?.kind === 'string',
  );
}

/** Rewrites literals and comments, so that a filter still finds its rows. */
function rewriteSql(sql: string, rewrite: (text: string) => string): string {
  const tokens = tokenize(sql);
  const rewritten = tokens.map(({ kind, text, from }, index) => {
    const gap = sql.slice(tokens[index - 1]?.to ?? 0, from);
    if (kind === 'number' || kind === 'comment') return gap + rewrite(text);
    const [, open, inner = ''] = (kind === 'string' && /^([^']*')([^]*)'$/.exec(text)) || [];
    if (open === undefined || isOption(tokens, index)) return gap + text;
    const value = inner.replaceAll("''", "'");
    const next = rewrite(value);
    return gap + (next === value ? text : `${open}${next.replaceAll("'", "''")}'`);
  });
  return rewritten.join('') + sql.slice(tokens.at(-1)?.to ?? 0);
}

/** In the order in which they first appear. */
export function replaceableFields(fiddle: Fiddle): ReplaceableField[] {
  const examples = new Map<string, string>();
  eachValue(fiddle, (value, field) => {
    if (field !== '' && !examples.has(field) && coreOf(value)) examples.set(field, value);
  });
  return [...examples].map(([name, example]) => ({ name, example }));
}

/**
 * Gives each value of the chosen fields a made-up one, the same wherever it stands: in any message,
 * in table data and in the SQL's literals. So joins, groups and filters still match. A short number
 * is replaced only in the chosen fields. Run the result afresh: no run of the original is safe to show.
 */
export function replaceFields(
  fiddle: Fiddle,
  fields: readonly string[],
  random: () => number = Math.random,
): Fiddle {
  if (fields.length === 0) return fiddle;
  const chosen = new Set(fields);
  const [all, real] = [new Set<string>(), new Set<string>()];
  eachValue(fiddle, (value, field) => {
    const core = coreOf(value)?.core;
    if (core === undefined) return;
    all.add(core);
    if (chosen.has(field)) real.add(core);
  });
  const isShortNumber = (core: string): boolean =>
    NUMBER.test(core) && core.length < TELLING_DIGITS;
  const telling = new KnownValues(
    [...real].filter((core) => core.length >= TELLING_LETTERS && !isShortNumber(core)),
  );
  const pseudonyms = new Pseudonyms(all, random);

  function occurrences(value: string, field: string): Occurrence[] {
    const whole = coreOf(value);
    if (!whole) return [];
    if (chosen.has(field)) return [whole];
    if (OPERATION_FIELDS.includes(field)) return [];
    return real.has(whole.core) && !isShortNumber(whole.core) ? [whole] : telling.within(value);
  }
  const replace = (value: string, field = ''): string =>
    replaceOccurrences(value, occurrences(value, field), (core) => pseudonyms.of(core));

  return {
    ...rewriteRecords(fiddle, (value, { field }) => replace(value, field)),
    schema: rewriteSql(fiddle.schema, replace),
    query: rewriteSql(fiddle.query, replace),
  };
}
