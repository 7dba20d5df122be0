import type { Binding, TableUse } from '@streamfiddle/flink-pool';
import { isNumeric, typeOf } from '@streamfiddle/table-data/cells';
import type { RunScope } from '../run-scope';
import { hasBoundedScan, isBuiltIn } from './connectors';

const PARALLELISM_OPTIONS = ['scan.parallelism', 'sink.parallelism'];

export function bindBuiltIn({ role, table }: TableUse, scope: RunScope): Binding {
  if (table.connector === 'faker') {
    const message = `${table.name} is a 'faker' table, which can be read but not written.`;
    return role === 'source' ? { provider: 'FAKER' } : { provider: 'INVALID', message };
  }
  const kept = Object.entries(table.options).filter(([key]) => {
    if (!PARALLELISM_OPTIONS.includes(key)) return true;
    scope.notice(`'${key}' of ${table.name} is ignored: jobs run with parallelism 1.`, table.name, {
      unlike: { kind: 'option' },
    });
    return false;
  });
  return { provider: 'STOCK', options: Object.fromEntries(kept) };
}

function isSequence({ table }: TableUse, column: string): boolean {
  return table.options[`fields.${column}.kind`] === 'sequence';
}

export function generatorEnds(use: TableUse): boolean {
  if (!isBuiltIn(use.table)) return hasBoundedScan(use.table.options);
  return (
    'number-of-rows' in use.table.options ||
    use.table.columns.some(({ name }) => isSequence(use, name))
  );
}

/** Datagen takes no seed, so only its sequences repeat. It fills a boolean sequence at random. */
export function generatorRepeats(use: TableUse): boolean {
  return (
    use.table.connector === 'datagen' &&
    use.table.columns.every((column) => {
      const type = typeOf(column);
      const counts = isNumeric(type) || type.kind === 'STRING';
      return column.origin === 'computed' || (counts && isSequence(use, column.name));
    })
  );
}
