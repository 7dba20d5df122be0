import type { Column, LogicalType } from '@streamfiddle/core/tables';
import { quoteIdentifier } from '@streamfiddle/sql';
import { typeOf } from '@streamfiddle/table-data/cells';

export function typesWithin(type: LogicalType): LogicalType[] {
  if ('element' in type) return [type, ...typesWithin(type.element)];
  if (type.kind === 'MAP') return [type, ...typesWithin(type.key), ...typesWithin(type.value)];
  return [type, ...(type.kind === 'ROW' ? type.fields.flatMap((it) => typesWithin(it.type)) : [])];
}

function shapeSql(type: LogicalType): string {
  if ('length' in type) {
    const sized = type.kind === 'STRING' ? 'VARCHAR' : 'VARBINARY';
    return type.length === null ? type.kind : `${sized}(${Math.max(1, type.length)})`;
  }
  if (type.kind === 'DECIMAL') return `DECIMAL(${type.precision}, ${type.scale})`;
  if ('precision' in type) return `${type.kind}(${type.precision})`;
  if ('element' in type) return `${type.kind}<${typeSql(type.element)}>`;
  if (type.kind === 'MAP') return `MAP<${typeSql(type.key)}, ${typeSql(type.value)}>`;
  if (type.kind !== 'ROW') return type.kind;
  return `ROW<${type.fields.map((it) => `${quoteIdentifier(it.name)} ${typeSql(it.type)}`).join(', ')}>`;
}

function typeSql(type: LogicalType): string {
  return shapeSql(type) + (type.nullable ? '' : ' NOT NULL');
}

/** Flink gives an empty literal a length of 0, which it cannot declare. */
function declarable(column: Column): string {
  const type = typeOf(column);
  return typesWithin(type).some((it) => 'length' in it && it.length === 0)
    ? typeSql(type)
    : column.type;
}

export function columnList(columns: Column[]): string {
  return columns
    .map((column) => `${quoteIdentifier(column.name)} ${declarable(column)}`)
    .join(', ');
}
