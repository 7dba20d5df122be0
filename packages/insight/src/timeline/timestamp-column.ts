import type { Column } from '@streamfiddle/core/tables';
import { typeOf } from '@streamfiddle/table-data/cells';

export function holdsTimestamps(column: Column | undefined): boolean {
  const kind = column && typeOf(column).kind;
  return kind === 'TIMESTAMP' || kind === 'TIMESTAMP_LTZ';
}
