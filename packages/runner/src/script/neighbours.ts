import { named } from '@streamfiddle/core/validation';
import { addressesOf, addressKey, type Located } from '@streamfiddle/core/tables';
import type { KnownStatement } from './known-statement';
import { tablesFedBy } from './later-writes';

/** The tables that a script declares on one topic, path or database table. */
export interface Neighbours {
  /** For a table, the others whose rows it shares. */
  sharing: Map<string, Set<string>>;
  /** Each writes the second from the first, which would then read its own rows for ever. */
  loops: [read: string, written: string][];
}

function tablesByAddress(statements: readonly KnownStatement[]): Set<string>[] {
  const declared = new Map<string, Located>();
  const tables = new Map<string, Set<string>>();
  for (const statement of statements) {
    const [created] = named(statement, 'creates', 'replaces');
    if (created?.kind !== 'table') continue;
    const copied = declared.get(named(statement, 'copies')[0]?.name ?? '');
    const options = { ...copied?.options, ...statement.parsed.facts.options };
    const table = { connector: options.connector ?? null, options };
    declared.set(created.name, table);
    for (const key of addressesOf(table).map(addressKey)) {
      tables.set(key, (tables.get(key) ?? new Set<string>()).add(created.name));
    }
  }
  return [...tables.values()].filter(({ size }) => size > 1);
}

export function findNeighbours(statements: readonly KnownStatement[]): Neighbours {
  const found: Neighbours = { sharing: new Map(), loops: [] };
  const writes = statements.filter(({ kind }) => kind === 'write');
  for (const names of tablesByAddress(statements)) {
    const fed = new Map([...names].map((name) => [name, tablesFedBy(name, writes)]));
    for (const name of names) {
      for (const other of names) {
        if (other === name || fed.get(other)?.has(name)) continue;
        if (fed.get(name)?.has(other)) found.loops.push([name, other]);
        else found.sharing.set(name, (found.sharing.get(name) ?? new Set<string>()).add(other));
      }
    }
  }
  return found;
}
