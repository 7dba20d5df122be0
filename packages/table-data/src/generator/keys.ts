import type { Table } from '@streamfiddle/core/tables';
import { isNumeric, typeOf, type DataType } from '../cells/data-type';
import { dataColumns } from '../cells/header';
import type { ColumnReference } from './comparisons';
import { DAY_MILLISECONDS, formatTime, START_MILLISECONDS } from './event-time';
import { canonical, isWanted, passingValue } from './literals';
import { refersTo, type Demands } from './demands';
import { vocabularyOf } from './vocabulary';
import { identified, isEventNoun, nounOf, wordsOf } from './words';

/** Few enough that groups and joins fill quickly. */
const ENTITY_KEYS = 10;
const EVENT_KEYS = 50;

const TEXT: DataType = { kind: 'STRING', length: null, nullable: true };

export interface KeyColumn {
  table: Table;
  name: string;
  type: DataType;
  /** The name's words, with the table's noun before a bare `id`. */
  words: string;
  /** It identifies its own table's rows, as `order_id` does in `orders`. */
  own: boolean;
}

/** The values shared by columns that name the same thing or that the SQL joins. */
export interface KeyDomain {
  members: KeyColumn[];
  /** How many values a primary key goes through, and other columns choose from. */
  size: number;
  /** The first values are those that the SQL asks for. */
  wanted: number;
  /** The values identify a stream of events, so other tables refer to recent ones. */
  growing: boolean;
  /** Distinct for distinct positions, as far as the type allows. */
  valueAt(position: number): string;
}

function keyColumns(table: Table, demands: Demands): KeyColumn[] {
  const noun = nounOf(table.name);
  const columns = dataColumns(table).flatMap((column) => {
    const { name } = column;
    const type = typeOf(column);
    const keyed = table.primaryKey.includes(name);
    const plain = isNumeric(type) || type.kind === 'STRING';
    const keyable = plain || (keyed && ['BOOLEAN', 'DATE', 'BYTES'].includes(type.kind));
    const converted = demands.conversion(table, name)?.to ?? 'number';
    if (!keyable || converted !== 'number') return [];
    const words = wordsOf(name);
    const subject = identified(words);
    const own = subject === '' || subject === noun;
    return [{ table, name, type, words: subject === '' ? `${noun} id` : words, own }];
  });
  const [first] = columns;
  if (first && !columns.some((column) => column.own)) {
    // A table with a name like `source_table` still shows what it holds by its first column.
    first.own = !isEventNoun(noun) && isEventNoun(identified(first.words) ?? '');
  }
  return columns;
}

function ordinaryValues(
  members: KeyColumn[],
  demands: Demands,
): { at: KeyDomain['valueAt']; size?: number } {
  const kinds = members.map(({ type }) => type.kind);
  if (kinds.includes('BOOLEAN')) return { at: (n) => (n % 2 === 0 ? 'TRUE' : 'FALSE'), size: 2 };
  if (kinds.includes('BYTES')) return { at: (n) => `x'${n.toString(16).padStart(16, '0')}'` };
  if (kinds.includes('DATE')) {
    return { at: (n) => formatTime(START_MILLISECONDS + n * DAY_MILLISECONDS, 'yyyy-MM-dd') };
  }
  const short = (type: DataType): boolean => type.kind === 'STRING' && (type.length ?? 99) < 3;
  const numeric = ({ table, name, type }: KeyColumn): boolean =>
    isNumeric(type) || short(type) || demands.conversion(table, name) !== undefined;
  if (members.some(numeric)) return { at: (n) => String(n + 1) };
  const known = members.map(({ words, table }) => vocabularyOf(words, nounOf(table.name)));
  const values = known.find((vocabulary) => vocabulary !== null)?.values;
  const words = members[0]?.words ?? '';
  const prefix = (identified(words) ?? words).split(' ').at(-1) ?? '';
  return { at: (n) => values?.[n] ?? `${prefix}_${n + 1}`, size: values?.length };
}

function createDomain(members: KeyColumn[], demands: Demands): KeyDomain {
  const ordinary = ordinaryValues(members, demands);
  const comparisons = members.flatMap(({ table, name }) => demands.comparisons(table, name));
  const type = members[0]?.type ?? TEXT;
  const valuesOf = (wanted: boolean): string[] =>
    comparisons
      .filter((comparison) => isWanted(comparison) === wanted)
      .flatMap((comparison) => passingValue(comparison, comparisons, type, 0) ?? [])
      .filter((text) => members.every((member) => canonical(text, member.type) !== null));
  const distinct = (texts: string[]): string[] => [
    ...new Map(texts.map((text) => [canonical(text, type), text])).values(),
  ];
  const events = members.filter(({ own, words }) => own && isEventNoun(identified(words) ?? ''));
  const count = ordinary.size ?? (events.length > 0 ? EVENT_KEYS : ENTITY_KEYS);
  const usual = Array.from({ length: count }, (_, n) => ordinary.at(n));
  const values = distinct([...valuesOf(true), ...valuesOf(false), ...usual]);
  const listed = new Set(values);
  return {
    members,
    size: values.length,
    wanted: distinct(valuesOf(true)).length,
    growing: events.length > 0 && !members.some(isPrimaryKey),
    valueAt(position) {
      const value = values[position] ?? ordinary.at(position);
      // A listed value is not given twice: its later turn goes to one that the list displaced.
      if (position < values.length || !listed.has(value)) return value;
      const spare = values.map((_, n) => ordinary.at(n)).filter((each) => !listed.has(each));
      return spare[values.indexOf(value) % spare.length] ?? value;
    },
  };
}

export function isPrimaryKey({ table, name }: KeyColumn): boolean {
  return table.primaryKey.includes(name);
}

/** The domain of each of a table's columns that is a key, an identifier or joined on. */
export function readKeyDomains(
  table: Table,
  tables: Table[],
  demands: Demands,
): Map<string, KeyDomain> {
  const columns = tables.flatMap((each) => keyColumns(each, demands));
  const groups = new Map(columns.map((column) => [column, [column]]));
  const unite = (members: KeyColumn[]): void => {
    const united = [...new Set([...new Set(members.map((each) => groups.get(each) ?? []))].flat())];
    for (const member of united) groups.set(member, united);
  };
  for (const words of new Set(columns.map((column) => column.words))) {
    unite(columns.filter((column) => column.words === words));
  }
  const joined = new Set<KeyColumn>();
  const named = (reference: ColumnReference): KeyColumn[] =>
    columns.filter((column) => refersTo(reference, column.table, column.name));
  for (const sides of demands.equalities) {
    const [left = [], right = []] = sides.map(named);
    if (left.length === 0 || right.length === 0) continue;
    unite([...left, ...right]);
    for (const column of [...left, ...right]) joined.add(column);
  }
  const isKey = (column: KeyColumn): boolean =>
    joined.has(column) || isPrimaryKey(column) || identified(column.words) !== null;
  const domains = new Map<string, KeyDomain>();
  for (const column of columns.filter((each) => each.table === table)) {
    const group = new Set(groups.get(column));
    const members = columns.filter((each) => group.has(each));
    if (members.some(isKey)) domains.set(column.name, createDomain(members, demands));
  }
  return domains;
}
