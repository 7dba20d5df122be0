import {
  connectorTraits,
  optionsMatching,
  type ChangeKind,
  type ConnectorTraits,
} from '@streamfiddle/core/tables';
import type { TableUse } from '@streamfiddle/flink-pool';
import { closestSpelling } from '../hints';

/** The changes that a table holds: only inserts, changes by key, or retraction pairs too. */
export type Changelog = 'append' | 'upsert' | 'retract';

/** How the real connector behaves, as far as a stand-in must know. */
export interface Connector {
  storage: ConnectorTraits['storage'];
  /** A streaming scan of it never ends. */
  endless: boolean;
  /** Null where the table takes whatever changes it is given. */
  changelog: Changelog | null;
  /** Why the real connector would refuse this table. */
  problem: string | null;
}

const CHANGE_FORMATS = /debezium|canal|maxwell|ogg|changelog/;

const WELL_KNOWN = 'datagen faker print blackhole kafka upsert-kafka filesystem jdbc'.split(' ');

/** Any name gets a stand-in, so a slip would otherwise pass unnoticed. */
export function meantConnector(name: string): string | undefined {
  return closestSpelling(name, WELL_KNOWN);
}

/** The connectors that really run in the engine: datagen, faker, print and blackhole. */
export function isBuiltIn({ connector }: TableUse['table']): boolean {
  const { storage } = connectorTraits(connector);
  return storage === 'generator' || storage === 'nowhere';
}

function isChangelog(text: string): text is Changelog {
  return text === 'append' || text === 'upsert' || text === 'retract';
}

export function hasBoundedScan(options: Record<string, string>): boolean {
  return (options['scan.bounded.mode'] ?? 'unbounded') !== 'unbounded';
}

function changelogOf(kinds: ChangeKind[]): Changelog {
  if (kinds.includes('-U')) return 'retract';
  return kinds.includes('+U') ? 'upsert' : 'append';
}

export function describeConnector({
  table,
  real,
}: Omit<TableUse, 'real'> & Partial<TableUse>): Connector {
  const { connector: name, options } = table;
  // A generator that was given table data is read like any unknown connector's table.
  const { storage, upserts, takesOffered, retractsWith } = connectorTraits(
    isBuiltIn(table) ? '' : name,
  );
  const keyed = table.primaryKey.length > 0;
  const format = options['value.format'] ?? options.format ?? '';
  const declared = options['changelog.mode']?.toLowerCase();
  const holding = (changelog: Changelog | null, problem: string | null = null): Connector => ({
    storage,
    endless: storage === 'topic' && !hasBoundedScan(options),
    changelog,
    problem,
  });
  const upserting = (what: string): Connector =>
    holding('upsert', keyed ? null : `${what} needs a PRIMARY KEY, and ${table.name} has none.`);

  if (real?.kinds) {
    // A database is read once, as inserts, but what it holds is written by key.
    const changelog = storage === 'database' ? 'upsert' : changelogOf(real.kinds);
    return holding(changelog === 'upsert' && !keyed ? 'append' : changelog);
  }
  if (declared !== undefined) {
    if (declared === 'upsert') return upserting("A table with 'changelog.mode' = 'upsert'");
    if (isChangelog(declared)) return holding(declared);
    return holding(null, `'changelog.mode' is append, upsert or retract, not '${declared}'.`);
  }
  if (name === null) return holding(null);
  if (upserts === 'always') return upserting(`An '${name}' table`);
  if (storage === 'database-log' || CHANGE_FORMATS.test(format)) return holding('retract');
  if (name === 'kafka' && keyed) {
    const problem = `The 'kafka' connector cannot keep the PRIMARY KEY of ${table.name}, because its format holds only inserts. Use 'upsert-kafka', or remove the key.`;
    return holding('append', problem);
  }
  if (keyed && (retractsWith === 'always' || optionsMatching(table, retractsWith).length > 0)) {
    return holding('retract');
  }
  const takesUpdates = takesOffered === 'always' || (keyed && upserts === 'if-keyed');
  return holding(takesUpdates ? 'upsert' : 'append');
}
