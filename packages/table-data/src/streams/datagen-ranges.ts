import type { Column, Table } from '@streamfiddle/core/tables';
import { isInteger, typeOf } from '../cells/data-type';
import { createRandom } from '../generator';

/** Undefined for a column that the table's options leave open. */
type ColumnSource = ((index: number) => string[]) | undefined;

/** Values within the sequence, or the least and greatest number, that a datagen table asks for. */
export function datagenRanges(table: Table): (column: Column) => ColumnSource {
  return (column) => {
    if (table.connector !== 'datagen') return undefined;
    const option = (key: string): number => Number(table.options?.[`fields.${column.name}.${key}`]);
    const [start, least, most] = [option('start'), option('min'), option('max')];
    // A stream does not end, so a sequence goes on past its `end`.
    if (Number.isSafeInteger(start)) return (index) => [String(start + index)];
    if (!Number.isFinite(least) || !Number.isFinite(most)) return undefined;
    const random = createRandom(table.name, column.name);
    const whole = (index: number): string =>
      String(least + Math.floor(random(index) * (most - least + 1)));
    if (isInteger(typeOf(column))) return (index) => [whole(index)];
    return (index) => [(least + random(index) * (most - least)).toFixed(2), whole(index)];
  };
}
