import type { Binding, TableUse } from '@streamfiddle/flink-pool';
import type { RunScope } from '../run-scope';
import { hasBoundedScan } from './connectors';

const PARALLELISM_OPTIONS = ['scan.parallelism', 'sink.parallelism'];

/** The connectors that really run in the engine: datagen, faker, print and blackhole. */
export function isBuiltIn({ table }: TableUse): boolean {
  return ['datagen', 'faker', 'print', 'blackhole'].includes(table.connector ?? '');
}

export function bindBuiltIn({ role, table, options }: TableUse, scope: RunScope): Binding {
  if (table.connector === 'faker') {
    const message = `${table.name} is a 'faker' table, which can be read but not written.`;
    return role === 'source' ? { provider: 'FAKER' } : { provider: 'INVALID', message };
  }
  const kept = Object.entries(options).filter(([key]) => {
    if (!PARALLELISM_OPTIONS.includes(key)) return true;
    scope.notice(`'${key}' of ${table.name} is ignored: jobs run with parallelism 1.`, table.name);
    return false;
  });
  return { provider: 'STOCK', options: Object.fromEntries(kept) };
}

function isSequence({ options }: TableUse, column: string): boolean {
  return options[`fields.${column}.kind`] === 'sequence';
}

export function generatorEnds(use: TableUse): boolean {
  if (!isBuiltIn(use)) return hasBoundedScan(use.options);
  return (
    'number-of-rows' in use.options || use.table.columns.some(({ name }) => isSequence(use, name))
  );
}

/** Datagen takes no seed, so only its sequences repeat. It fills a boolean sequence at random. */
export function generatorRepeats(use: TableUse): boolean {
  return (
    use.table.connector === 'datagen' &&
    use.table.columns.every(
      ({ name, origin, type }) =>
        origin === 'computed' ||
        (isSequence(use, name) && /^(\w*INT|DEC|DOUBLE|FLOAT|STRING|VARCHAR)/.test(type)),
    )
  );
}
