import type { Fiddle } from '@streamfiddle/core/fiddles';
import type { InputRow } from '@streamfiddle/core/tables';
import { inOwnOrder } from '../feeding/arrival-order';
import type { RunScope } from '../run-scope';
import type { Reading } from './statement-tables';

/** The number of the first +U that no earlier -U is left to pair with. */
function firstLoneUpdate(rows: readonly InputRow[]): number | undefined {
  if (!rows.some(({ kind }) => kind === '+U')) return undefined;
  let unpaired = 0;
  for (const row of inOwnOrder(rows.map((each, index) => ({ ...each, number: index + 1 })))) {
    if (row.kind === '-U') unpaired++;
    if (row.kind === '+U' && unpaired-- === 0) return row.number;
  }
  return undefined;
}

/** Without a key, only a -U tells Flink which row an update replaces. */
export function noticeLoneUpdates(
  readings: Iterable<Reading>,
  scope: RunScope,
  data: Fiddle['data'],
): void {
  for (const { table, log } of readings) {
    if (table.primaryKey.length > 0 || !Object.hasOwn(data, table.name)) continue;
    const lone = firstLoneUpdate(log.rows);
    if (lone === undefined) continue;
    scope.notice(
      `Row ${lone} of ${table.name} is a +U with no -U before it, so nothing takes the old row back and both count. Add the old row as a -U, or give the table a PRIMARY KEY.`,
      table.name,
    );
  }
}
