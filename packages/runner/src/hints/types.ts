import type { Column } from '@streamfiddle/core/tables';
import { type Token, tokenValue, writeIdentifier } from '@streamfiddle/sql';
import { type DataType, typeOf } from '@streamfiddle/table-data/cells';
import { aliasesIn } from './names';
import type { Scene } from './scene';
import { sourceTables } from './sources';

export type TimestampType = DataType & { kind: 'TIMESTAMP' | 'TIMESTAMP_LTZ'; precision: number };

/** The type of a column that may not be there. */
export function typeOrOther(column: Column | undefined): DataType {
  return column ? typeOf(column) : { kind: 'OTHER', nullable: true };
}

export function isTimestamp(type: DataType): type is TimestampType {
  return type.kind === 'TIMESTAMP' || type.kind === 'TIMESTAMP_LTZ';
}

function generic(name: string, parts: (string | undefined)[]): string | undefined {
  return parts.includes(undefined) ? undefined : `${name}<${parts.join(', ')}>`;
}

/** A type as a column would be declared with it; undefined for one that no column has. */
export function declarable(type: DataType): string | undefined {
  switch (type.kind) {
    case 'OTHER':
    case 'INTERVAL':
      return undefined;
    case 'DECIMAL':
      return `DECIMAL(${type.precision}, ${type.scale})`;
    case 'TIME':
    case 'TIMESTAMP':
    case 'TIMESTAMP_LTZ':
      return `${type.kind}(${type.precision})`;
    case 'ARRAY':
    case 'MULTISET':
      return generic(type.kind, [declarable(type.element)]);
    case 'MAP':
      return generic('MAP', [type.key, type.value].map(declarable));
    case 'ROW':
      return generic(
        'ROW',
        type.fields.map((field) => {
          const written = declarable(field.type);
          return written && `${writeIdentifier(field.name)} ${written}`;
        }),
      );
    default:
      return type.kind;
  }
}

/** The types that a column of this name may have in the failed statement. Empty if unknown. */
export function typesOfColumn(scene: Scene, column: Token): DataType[] {
  const name = tokenValue(column);
  if (scene.script.some(({ tokens }) => aliasesIn(tokens).includes(name))) return [];
  return sourceTables(scene)
    .flatMap(({ columns }) => columns.filter((each) => each.name === name))
    .map(typeOf);
}
