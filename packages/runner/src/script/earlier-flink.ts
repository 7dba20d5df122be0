import type { Notice } from '@streamfiddle/core/runs';
import { connectorTraits } from '@streamfiddle/core/tables';
import type { FlinkFailure, Settings } from '@streamfiddle/flink-pool';
import type { StatementTables } from '../tables/statement-tables';
import type { KnownStatement } from './known-statement';

const REQUIRE_ON_CONFLICT = 'table.exec.sink.require-on-conflict';
const ASKS_FOR_ON_CONFLICT = /differs from the primary key of the sink table/;

/** Hudi and Flink CDC are used with earlier versions of Flink, and so their scripts are written. */
function isForEarlierFlink({ readings, writings }: StatementTables): boolean {
  const readsChanges = [...readings.values()].some(
    ({ connector }) => connector.storage === 'database-log',
  );
  return [...writings.values()].some(
    ({ table: { connector } }) =>
      connector === 'hudi' ||
      (readsChanges && connector !== 'jdbc' && connectorTraits(connector).storage === 'database'),
  );
}

export interface EarlierFlink {
  settings: Settings;
  notice: Notice;
}

/** How to plan an INSERT as before 2.3, if all that it lacks is the ON CONFLICT that is new there. */
export function asInEarlierFlink(
  { causes }: FlinkFailure,
  { definition, span }: KnownStatement,
  tables: StatementTables,
  settings: Settings,
): EarlierFlink | null {
  if (definition || REQUIRE_ON_CONFLICT in settings) return null;
  const asks = causes.some(({ message }) => ASKS_FOR_ON_CONFLICT.test(message));
  if (!asks || !isForEarlierFlink(tables)) return null;
  const written = [...tables.writings.keys()].join(', ');
  const insert = `SET '${REQUIRE_ON_CONFLICT}' = 'false';\n`;
  return {
    settings: { [REQUIRE_ON_CONFLICT]: 'false' },
    notice: {
      message: `Flink 2.3 would ask for ON CONFLICT to write ${written}, because the query's upsert key differs from the table's primary key. It runs as in earlier versions, where the latest row wins.`,
      unlike: { kind: 'refusal' },
      fix: { label: 'Let the latest row win', edits: [{ ...span, to: span.from, insert }] },
    },
  };
}
