import { named, writtenBy } from '@streamfiddle/core/validation';
import { tableReads, type KnownStatement } from './known-statement';

/** A table that the script reads before it writes it. */
export interface LaterWrite {
  readers: KnownStatement[];
  /** The last statement that writes it. */
  writer: KnownStatement;
  /** What is written comes, by some way, from what is read, so a reader would feed on itself. */
  loops: boolean;
}

function startsJob({ kind }: KnownStatement): boolean {
  return kind === 'query' || kind === 'write';
}

function reads(statement: KnownStatement, table: string): boolean {
  return startsJob(statement) && tableReads(statement).some(({ name }) => name === table);
}

/** The tables that a statement puts rows into. */
export type Written = (statement: KnownStatement) => string[];

const ownTargets: Written = (statement) => writtenBy(statement).map(({ name }) => name);

/** The tables that get rows which come, by some way, from this one. */
export function tablesFedBy(
  table: string,
  writes: readonly KnownStatement[],
  written = ownTargets,
): Set<string> {
  const reached = new Set<string>();
  const follow = (from: string): void => {
    for (const name of writes.filter((each) => reads(each, from)).flatMap(written)) {
      if (reached.has(name)) continue;
      reached.add(name);
      follow(name);
    }
  };
  follow(table);
  return reached;
}

/** By table name. A name that is dropped or replaced counts only up to there. */
export function findLaterWrites(
  statements: readonly KnownStatement[],
  written = ownTargets,
): Map<string, LaterWrite> {
  const writes = statements.filter(({ kind }) => kind === 'write');
  const readers = new Map<string, KnownStatement[]>();
  const found = new Map<string, LaterWrite>();
  const gone = new Set<string>();
  for (const statement of statements) {
    for (const { name } of named(statement, 'drops', 'replaces', 'creates', 'renames-to')) {
      if (readers.has(name)) gone.add(name);
    }
    for (const name of written(statement)) {
      const earlier = readers.get(name);
      if (!earlier || gone.has(name)) continue;
      const loops = found.get(name)?.loops ?? tablesFedBy(name, writes, written).has(name);
      found.set(name, { readers: [...earlier], writer: statement, loops });
    }
    if (!startsJob(statement)) continue;
    for (const name of new Set(tableReads(statement).map((read) => read.name))) {
      readers.set(name, [...(readers.get(name) ?? []), statement]);
    }
  }
  return found;
}
