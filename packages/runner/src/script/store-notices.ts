import { named } from '@streamfiddle/core/validation';
import type { Notice } from '@streamfiddle/core/runs';
import type { Table } from '@streamfiddle/core/tables';
import type { KnownStatement } from './known-statement';

const IN_MEMORY = 'generic_in_memory';
const STAND_IN: Notice['unlike'] = { kind: 'stand-in' };

/** The type of the outside catalog that holds a table, if the script has declared one. */
function catalogTypeOf(path: string[], statements: readonly KnownStatement[]): string | undefined {
  const type = statements
    .map(({ parsed }) => parsed.facts.catalog)
    .findLast((catalog) => catalog?.type && catalog.name === path.at(-3))?.type;
  return type === null || type === IN_MEMORY ? undefined : type;
}

function ofCatalog(name: string, type: string): Notice {
  if (type === IN_MEMORY)
    return { message: `The catalog ${name} is in memory, and lasts for this run.` };
  return {
    message: `A stand-in replaces the '${type}' catalog ${name}. It starts empty and lasts for this run, and any database that the script names is taken to exist.`,
    unlike: STAND_IN,
  };
}

/** What a statement that went well has left undone, because only the real store could do it. */
export function storeNotice(
  statement: KnownStatement,
  statements: readonly KnownStatement[],
): Notice | null {
  const { command, catalog, function: declared } = statement.parsed.facts;
  if (declared?.lack) {
    return {
      message: `The function ${declared.name} is declared, but cannot be called. ${declared.lack}`,
    };
  }
  if (catalog?.type) return ofCatalog(catalog.name, catalog.type);
  if (command === 'ANALYZE') {
    return {
      message:
        'ANALYZE TABLE is checked, but keeps no statistics. The rows are the same; a cluster may choose another batch plan.',
      unlike: STAND_IN,
    };
  }
  if (command === 'SHOW_PARTITIONS' || command === 'DROP_PARTITIONS') {
    return {
      message:
        'Partitions are a feature of the store itself. A stand-in lists only those of ALTER TABLE ... ADD PARTITION, and to drop one removes no rows.',
      unlike: STAND_IN,
    };
  }
  const { connector, temporary } = statement.definition ?? {};
  const [created] = named(statement, 'creates');
  if (!created || !connector || temporary) return null;
  if (catalogTypeOf(created.path, statements) !== 'iceberg') return null;
  return {
    message:
      connector === 'iceberg'
        ? `An Iceberg catalog would refuse ${created.name} for its 'connector' = 'iceberg'. Leave that out, or declare the table in another catalog.`
        : `An Iceberg catalog holds only Iceberg tables, so in production '${connector}' would not serve ${created.name}. Declare it with CREATE TEMPORARY TABLE.`,
    table: created.name,
    unlike: { kind: 'refusal' },
  };
}

/** Fluss finds the row of an UPDATE or DELETE by its key. */
export function keyConditionNotice(statement: KnownStatement, written: Table): Notice | null {
  const { command, identifiers } = statement.parsed.facts;
  if ((command !== 'UPDATE' && command !== 'DELETE') || written.connector !== 'fluss') return null;
  if (written.primaryKey.every((column) => identifiers.includes(column))) return null;
  return {
    message: `Fluss would refuse this ${command}: its WHERE must give the whole primary key of ${written.name} (${written.primaryKey.join(', ')}).`,
    table: written.name,
    unlike: { kind: 'refusal' },
  };
}

/** For a statement that failed: why something that the real catalog may well have is missing. */
export function emptyCatalogHint(
  statement: KnownStatement,
  statements: readonly KnownStatement[],
  tables: Table[],
): string | undefined {
  if (statement.parsed.facts.command === 'DROP_PARTITIONS') {
    return 'Partitions are a feature of the store itself. A stand-in knows only those of ALTER TABLE ... ADD PARTITION.';
  }
  const used = named(statement, 'reads', 'inserts', 'overwrites', 'changes', 'copies', 'alters');
  const missing = used.find(
    ({ name, path }) => catalogTypeOf(path, statements) && !tables.some((it) => it.name === name),
  );
  if (!missing) return undefined;
  const own = missing.path.at(-1) ?? '';
  if (tables.some(({ name }) => name === own)) {
    return `${own} is in the default catalog, and ${missing.path[0] ?? ''} is in use: write default_catalog.default_database.${own}.`;
  }
  return `The catalog ${missing.path[0] ?? ''} is a stand-in that starts empty. If ${own} is in the real one, paste its SHOW CREATE TABLE above this statement.`;
}
