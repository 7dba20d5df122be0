import { connectorTraits } from '@streamfiddle/core/tables';
import { named } from '@streamfiddle/core/validation';
import { tableReads, type KnownStatement } from './known-statement';
import type { Written } from './later-writes';

function namesRead(statement: KnownStatement): string[] {
  return tableReads(statement).map(({ name }) => name);
}

/** Those of the writes whose rows can reach these readers, through any number of tables. */
export function writesFeeding(
  readers: readonly KnownStatement[],
  writes: readonly KnownStatement[],
  written: Written,
): Set<KnownStatement> {
  const found = new Set<KnownStatement>();
  // A Set's loop also visits what is added meanwhile.
  const tables = new Set(readers.flatMap(namesRead));
  for (const table of tables) {
    for (const write of writes.filter((it) => written(it).includes(table))) {
      found.add(write);
      for (const name of namesRead(write)) tables.add(name);
    }
  }
  return found;
}

/** The INSERTs to record for these readers. One that reads a generator has no steps. */
export function upstreamWrites(
  readers: readonly KnownStatement[],
  statements: readonly KnownStatement[],
  written: Written,
): Set<KnownStatement> {
  const generators = statements
    .filter(
      ({ definition }) => connectorTraits(definition?.connector ?? null).storage === 'generator',
    )
    .flatMap((statement) => named(statement, 'creates').map(({ name }) => name));
  const writes = statements.filter(
    (it) => it.parsed.kind === 'WRITE' && !namesRead(it).some((name) => generators.includes(name)),
  );
  return writesFeeding(readers, writes, written);
}
