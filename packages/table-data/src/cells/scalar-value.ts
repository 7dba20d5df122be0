import { refuse, type CellProblem } from './cell-problem';
import type { DataType } from './data-type';
import { readDecimal, readFloating, readInteger } from './numbers';
import { readDate, readInterval, readTime, readTimestamp } from './times';

function readBoolean(text: string): string | CellProblem {
  if (/^(true|t|yes|y|1)$/i.test(text)) return 'TRUE';
  if (/^(false|f|no|n|0)$/i.test(text)) return 'FALSE';
  return refuse(text, 'is neither TRUE nor FALSE');
}

function readBytes(text: string): string | CellProblem {
  const [, hex] = /^x'([0-9a-f]*)'$/i.exec(text) ?? [];
  if (hex !== undefined && hex.length % 2 === 0) return `x'${hex.toLowerCase()}'`;
  return refuse(text, "is not bytes; write pairs of hexadecimal digits, like x'0aff'");
}

/** The canonical text of a value that has no parts. Spaces around it count only in a string. */
export function readScalar(written: string, type: DataType): string | CellProblem {
  const text = written.trim();
  switch (type.kind) {
    case 'STRING':
      return written;
    case 'BOOLEAN':
      return readBoolean(text);
    case 'BYTES':
      return readBytes(text);
    case 'TINYINT':
    case 'SMALLINT':
    case 'INT':
    case 'BIGINT':
      return readInteger(text, type.kind);
    case 'DECIMAL':
      return readDecimal(text, type.precision, type.scale);
    case 'FLOAT':
    case 'DOUBLE':
      return readFloating(text, type.kind);
    case 'DATE':
      return readDate(text);
    case 'TIME':
      return readTime(text, type.precision);
    case 'TIMESTAMP':
    case 'TIMESTAMP_LTZ':
      return readTimestamp(text, type.kind, type.precision);
    case 'INTERVAL':
      return readInterval(text, type.unit);
    default:
      return { problem: 'table data cannot hold a value of this type; leave the cell empty' };
  }
}
