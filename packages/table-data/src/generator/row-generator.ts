import type { Usage } from '@streamfiddle/core/validation';
import type { Cell, Table } from '@streamfiddle/core/tables';
import { isNumeric, typeOf } from '../cells/data-type';
import { dataColumns } from '../cells/header';
import { createValueSource, type ValueSource } from './column-values';
import { isPrimaryKey, readKeyDomains, type KeyDomain } from './keys';
import { canonical, wantedPosition } from './literals';
import { createRandom } from './random';
import { readDemands, type Demands } from './demands';
import { identified, isEventNoun, wordsOf } from './words';

export interface GeneratorOptions {
  table: Table;
  /** The script's tables. Give each of them the same list and usage, and their keys will overlap. */
  tables: Table[];
  usage: Usage;
}

/** The most rows that a table with a composite key takes to give each of its keys once. */
const MOST_KEYS = 1000;
/** A reference to an event goes back at most this many rows, so that joins by time match. */
const RECENT_EVENTS = 4;

type Position = (index: number) => number;

interface Plan {
  demands: Demands;
  domains: Map<string, KeyDomain>;
  /** The sizes of the primary key's columns, by name. A time in the key is not among them. */
  key: Map<string, number>;
  keyCount: number;
}

function plan({ table, tables, usage }: GeneratorOptions): Plan {
  const all = [table, ...tables.filter((each) => each.name !== table.name)];
  const demands = readDemands(usage, all);
  const generated = all
    .filter((each) => each === table || (each.kind === 'table' && !demands.writes(each)))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
  const domains = readKeyDomains(table, generated, demands);
  const key = new Map<string, number>();
  for (const name of table.primaryKey) {
    const domain = domains.get(name);
    if (domain) key.set(name, domain.size);
  }
  const combinations = [...key.values()].reduce((product, size) => product * size, 1);
  const mostKeys = Math.max(MOST_KEYS, ...key.values());
  const keyCount = key.size === 0 ? 100 : Math.min(combinations, mostKeys);
  return { demands, domains, key, keyCount };
}

/**
 * How many leading rows have distinct primary keys; later rows update them. Null for a table with
 * no primary key. A key that holds a time stays distinct for ever.
 */
export function keyCount(options: GeneratorOptions): number | null {
  return options.table.primaryKey.length === 0 ? null : plan(options).keyCount;
}

function primaryKeyPosition(table: Table, name: string, { key, keyCount }: Plan): Position {
  const random = createRandom(table.name);
  const sizes = [...key.values()];
  const place = [...key.keys()].indexOf(name);
  const before = sizes.slice(0, place).reduce((product, size) => product * size, 1);
  return (index) => {
    const combination = index < keyCount ? index : Math.floor(random(index) * keyCount);
    // Shifted by the first column, so that every column varies from the first row on.
    const shift = place === 0 ? 0 : combination % (sizes[0] ?? 1);
    return (Math.floor(combination / before) + shift) % (sizes[place] ?? 1);
  };
}

function keyPosition(table: Table, name: string, domain: KeyDomain, planned: Plan): Position {
  if (planned.key.has(name)) return primaryKeyPosition(table, name, planned);
  const self = domain.members.find((member) => member.table === table && member.name === name);
  // A dimension holds each key once; a stream of measurements names its sensors again and again.
  const subject = identified(wordsOf(name)) ?? '';
  const countsUp = self?.own && (subject === '' || isEventNoun(subject) || !table.watermark);
  if (countsUp && table.primaryKey.length === 0) return (index) => index;
  const random = createRandom(table.name, name);
  if (domain.growing) {
    return (index) => Math.max(0, index - Math.floor(random(index) * RECENT_EVENTS));
  }
  // Row n of a versioned table brings key n, so no row refers to a key before it has a version.
  const versioned = domain.members.some((member) => isPrimaryKey(member) && member.table.watermark);
  return (index) =>
    wantedPosition(index, domain.wanted) ??
    Math.floor(random(index) * (versioned ? Math.min(domain.size, index + 1) : domain.size));
}

/** The key that says who or what a column describes: `product_id` for `product_name`. */
function subjectOf(
  name: string,
  positions: Map<string, Position>,
  own?: Position,
): Position | undefined {
  const words = `${wordsOf(name)} `;
  const sibling = [...positions.keys()].find((key) => {
    const subject = identified(wordsOf(key));
    return subject && words.startsWith(`${subject} `);
  });
  return sibling === undefined ? own : positions.get(sibling);
}

/**
 * Plausible rows for a table that has none of its own: canonical cells for its physical and
 * metadata columns. A row depends only on the options and its index.
 */
export function createRowGenerator(options: GeneratorOptions): (index: number) => Cell[] {
  const { table } = options;
  const planned = plan(options);
  const { demands, domains } = planned;
  const positions = new Map(
    [...domains].map(([name, domain]) => [name, keyPosition(table, name, domain, planned)]),
  );
  const ownKey = [...domains].find(([name, { members }]) =>
    members.some((member) => member.table === table && member.name === name && member.own),
  );
  const own = positions.get(table.primaryKey[0] ?? ownKey?.[0] ?? '');

  const sources = dataColumns(table).map((column): ValueSource => {
    const { name } = column;
    const type = typeOf(column);
    const domain = domains.get(name);
    const position = positions.get(name);
    if (domain && position) {
      // A counter that outgrows a narrow type starts again.
      const lap = isNumeric(type) ? domain.size : 1;
      return (index) =>
        canonical(domain.valueAt(position(index)), type) ??
        canonical(domain.valueAt(position(index) % lap), type) ??
        canonical('0', type);
    }
    const subject = subjectOf(name, positions, own);
    const source = createValueSource({ table, demands, name, type, path: name, subject });
    return (index) => {
      const text = source(index);
      return text === null ? null : canonical(text, type);
    };
  });
  return (index) => sources.map((source) => source(index));
}
