import { columnsIn, type Cell, type Table } from '@streamfiddle/core/tables';
import { isNumeric, type DataType } from '../cells/data-type';
import { jsonObjectText } from '../cells/json';
import type { Conversion } from './conversions';
import { DAY_MILLISECONDS, eventTime, formatTime, START_MILLISECONDS } from './event-time';
import { canonical, isWanted, numberText, passingValue, wantedPosition } from './literals';
import { createRandom, cycle, type Random } from './random';
import type { Demands } from './demands';
import { rangeOf, vocabularyOf } from './vocabulary';
import { identified, nounOf, wordsOf } from './words';

export type ValueSource = (index: number) => Cell;

/** A column, or a field inside one. */
export interface Field {
  table: Table;
  demands: Demands;
  name: string;
  type: DataType;
  /** Tells apart the fields that share a name, so that each draws its own values. */
  path: string;
  /** Which person or thing a row is about, where a key says so. */
  subject?: (index: number) => number;
}

const NULL_SHARE = 0.15;
const ENDING = /\b(end|ended|finish|finished|drop ?off|arrival|delivered|expiry|expire|due)\b/;
const BEGINNING = /\b(start|started|begin|pick ?up|departure)\b/;
const TIME_NAME = /\b(ts|time|timestamp|datetime|rowtime|epoch|at)$/;

function timeSource({ table, name, subject }: Field, random: Random): (index: number) => number {
  const words = wordsOf(name);
  const rowtime = table.watermark?.column ?? '';
  const duration = (index: number): number => Math.round(180 + random(index) * 1500) * 1000;
  const formula = table.columns.find((column) => column.name === rowtime)?.formula;
  const givesRowtime = formula && columnsIn(formula).some(({ path }) => path.includes(name));
  if (name === rowtime || givesRowtime) return eventTime;
  if (/\b(birth|birthday|birthdate|dob)\b/.test(words)) {
    return (index) =>
      START_MILLISECONDS -
      Math.floor(7000 + random(subject?.(index) ?? index) * 15_000) * DAY_MILLISECONDS;
  }
  if (ENDING.test(wordsOf(rowtime))) {
    return BEGINNING.test(words) ? (index) => eventTime(index) - duration(index) : eventTime;
  }
  return ENDING.test(words) ? (index) => eventTime(index) + duration(index) : eventTime;
}

/** How a column holds a time, going by its type, then its use, then its name. */
function timeFormat(field: Field, conversion?: Conversion): ((time: number) => string) | null {
  const { type } = field;
  const by = (pattern: string) => (time: number) => formatTime(time, pattern);
  const epoch = (perSecond: number) => (time: number) =>
    numberText(Math.floor((time * perSecond) / 1000), 0, type);
  if (type.kind === 'DATE') return by('yyyy-MM-dd');
  if (type.kind === 'TIME' || type.kind === 'TIMESTAMP' || type.kind === 'TIMESTAMP_LTZ') {
    const clock = type.precision > 0 ? 'HH:mm:ss.S' : 'HH:mm:ss';
    if (type.kind === 'TIME') return by(clock);
    return by(`yyyy-MM-dd ${clock}${type.kind === 'TIMESTAMP' ? '' : 'X'}`);
  }
  if (type.kind !== 'STRING' && !isNumeric(type)) return null;
  if (conversion?.to === 'epoch') return epoch(conversion.perSecond);
  if (conversion?.to === 'time') {
    return type.kind === 'STRING' ? by(conversion.pattern) : epoch(conversion.perSecond);
  }
  const words = wordsOf(field.name);
  if (/\b(response|view|load|wait|elapsed|processing) time$/.test(words)) return null;
  if (type.kind === 'BIGINT') return TIME_NAME.test(words) ? epoch(1000) : null;
  if (type.kind !== 'STRING' || conversion) return null;
  if (/\b(date|dt|day)$/.test(words)) return by('yyyy-MM-dd');
  return TIME_NAME.test(words) ? by('yyyy-MM-dd HH:mm:ss') : null;
}

function numberSource({ name, type }: Field, random: Random, whole: boolean): ValueSource {
  const words = wordsOf(name);
  if (words === 'offset') return (index) => numberText(index, 0, type);
  if (words === 'partition') return () => '0';
  const codes = vocabularyOf(words, '')?.values.filter((text) => canonical(text, type) !== null);
  if (codes?.length && isNumeric(type))
    return (index) => cycle(codes, random(index) * codes.length);
  const few = identified(words) !== null || vocabularyOf(words, '') !== null;
  const fallback = few ? { low: 1, high: 10, decimals: 0 } : { low: 1, high: 100, decimals: 2 };
  const { low, high, decimals } = (identified(words) === null ? rangeOf(words) : null) ?? fallback;
  const top = Number(numberText(high, decimals, type));
  const bottom = top > low ? low : 0;
  return (index) => numberText(bottom + random(index) * (top - bottom), whole ? 0 : decimals, type);
}

function textSource(field: Field, random: Random): ValueSource {
  const { name, table, demands, type } = field;
  const words = wordsOf(name);
  if (words === 'topic') return () => table.name;
  const vocabulary = vocabularyOf(words, nounOf(table.name));
  if (!vocabulary && identified(words) === null && rangeOf(words)) {
    return numberSource(field, random, false);
  }
  const stem = (identified(words) || words).replace(/ name$/, '').replaceAll(' ', '_');
  const length = (type.kind === 'STRING' ? type.length : null) ?? undefined;
  const usual = (
    vocabulary?.values ?? Array.from({ length: 10 }, (_, i) => `${stem}_${i + 1}`)
  ).map((text) => (vocabulary ? text.slice(0, length) : text.slice(-(length ?? Infinity))));
  const named = demands
    .comparisons(table, name)
    .filter(({ operator }) => operator === '=' || operator === '<>')
    .map(({ literal }) => literal);
  // Where the SQL names a category's values, it knows them better than our lists do.
  const kept = named.length > 0 && !vocabulary?.naming ? usual.slice(0, 2) : usual;
  const spelt = new Set(named.map((text) => text.toLowerCase()));
  const values = [...new Set(named), ...kept.filter((text) => !spelt.has(text.toLowerCase()))];
  const { subject } = field;
  if (subject && (vocabulary?.naming || words.endsWith('name'))) {
    return (index) => cycle(values, subject(index));
  }
  return (index) => cycle(values, random(index) * values.length);
}

function inner(field: Field, name: string, type: DataType, part: string | number): ValueSource {
  const source = createValueSource({ ...field, name, type, path: `${field.path}.${part}` });
  const nested = ['ARRAY', 'MAP', 'MULTISET', 'ROW', 'VARIANT'].includes(type.kind);
  return (index) => {
    const value = source(index);
    return nested && value !== null ? value : JSON.stringify(value);
  };
}

/** A JSON document that has a value at each of the paths. */
function documentSource(field: Field, paths: string[][]): ValueSource {
  const keys = [...new Set(paths.flatMap((path) => path.slice(0, 1)))];
  const members = keys.map((key): [string, ValueSource] => {
    const below = paths.filter((path) => path[0] === key && path.length > 1);
    if (below.length > 0)
      return [
        key,
        documentSource(
          field,
          below.map((path) => path.slice(1)),
        ),
      ];
    const range = rangeOf(wordsOf(key));
    const member = { ...field, name: key, path: `${field.path}.${key}` };
    const random = createRandom(member.path);
    if (range) return [key, numberSource(member, random, false)];
    const source = textSource(member, random);
    return [key, (index) => JSON.stringify(source(index))];
  });
  return (index) => jsonObjectText(members.map(([key, source]) => [key, source(index) ?? 'null']));
}

function collectionSource(field: Field, random: Random, depth: number): ValueSource | null {
  const { name, type } = field;
  // Inner collections hold one item, or the work would double with each level.
  const slots = depth > 1 ? [0] : [0, 1, 2];
  const some = <Item>(items: Item[], index: number): Item[] =>
    items.slice(0, 1 + Math.floor(random(index) * items.length));
  if (type.kind === 'ARRAY') {
    const items = slots.map((slot) => inner(field, name, type.element, slot));
    return (index) =>
      `[${some(items, index)
        .map((item) => item(index))
        .join(',')}]`;
  }
  if (type.kind === 'ROW') {
    const members = type.fields.map((f) => [f.name, inner(field, f.name, f.type, f.name)] as const);
    return (index) => jsonObjectText(members.map(([key, item]) => [key, item(index) ?? 'null']));
  }
  if (type.kind !== 'MAP' && type.kind !== 'MULTISET') return null;
  const keyType = type.kind === 'MAP' ? type.key : type.element;
  const entries = slots.map((slot) => ({
    key: createValueSource({
      ...field,
      name: 'key',
      type: keyType,
      path: `${field.path}.k${slot}`,
    }),
    value: type.kind === 'MAP' ? inner(field, 'value', type.value, slot) : () => '1',
  }));
  return (index) =>
    jsonObjectText([
      ...new Map(some(entries, index).map((e) => [e.key(index) ?? '', e.value(index) ?? 'null'])),
    ]);
}

function ordinarySource(field: Field, random: Random, conversion?: Conversion): ValueSource {
  const { type } = field;
  const small = (index: number): number => 1 + Math.floor(random(index) * 9);
  if (isNumeric(type)) return numberSource(field, random, false);
  switch (type.kind) {
    case 'STRING':
      if (conversion?.to === 'number') return numberSource(field, random, conversion.whole);
      if (conversion?.to !== 'json') return textSource(field, random);
      return documentSource(
        field,
        conversion.paths.map(
          (path) => path.slice(path.indexOf('$')).match(/\p{L}[\p{L}\d_]*/gu) ?? [],
        ),
      );
    case 'BOOLEAN':
      return (index) => (random(index) < 0.5 ? 'TRUE' : 'FALSE');
    case 'BYTES':
      return (index) => `x'${(0x60 + small(index)).toString(16)}'`;
    case 'INTERVAL':
      return (index) =>
        type.unit === 'months' ? `+0-0${small(index)}` : `+0 00:0${small(index)}:00`;
    case 'VARIANT':
      return (index) => `{"value":${small(index)}}`;
    default:
      return collectionSource(field, random, field.path.split('.').length) ?? (() => null);
  }
}

/** Plausible values for a field that is no key. They are valid for its type, not yet canonical. */
export function createValueSource(field: Field): ValueSource {
  const { table, demands, name, type } = field;
  const random = createRandom(table.name, field.path);
  const conversion = demands.conversion(table, name);
  const format = timeFormat(field, conversion);
  const time = timeSource(field, random);
  const ordinary: ValueSource = format
    ? (index) => format(time(index))
    : ordinarySource(field, random, conversion);
  // Event time must only rise, and text that the SQL parses must stay in its format.
  const fixed = name === table.watermark?.column || (conversion && conversion.to !== 'number');
  if (fixed || table.primaryKey.includes(name)) return ordinary;

  const comparisons = demands.comparisons(table, name);
  const wanted = comparisons.filter(isWanted);
  const excluded = comparisons.filter(({ operator }) => operator === '<>');
  const nullable = type.nullable && comparisons.some(({ operator }) => operator === 'IS NULL');
  return (index) => {
    const position = wantedPosition(index, wanted.length);
    const rare = position === null && random(index, 1) < NULL_SHARE;
    if (rare && nullable) return null;
    const comparison = position === null ? rare && cycle(excluded, index) : wanted[position];
    const text = comparison ? passingValue(comparison, wanted, type, random(index, 2)) : null;
    return (text === null ? null : canonical(text, type)) ?? ordinary(index);
  };
}
