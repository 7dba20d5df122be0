import {
  columnElement,
  isName,
  isWord,
  optionValue,
  readDeclaration,
  tokenValue,
} from '@streamfiddle/core/sql';
import { edited, type Statement } from './statement';

/** The time column that Confluent Cloud gives every table, and Apache Flink does not. */
export const ROWTIME = '$rowtime';

const COLUMN = `, \`${ROWTIME}\` TIMESTAMP_LTZ(3) METADATA VIRTUAL`;
const WATERMARK = `, WATERMARK FOR \`${ROWTIME}\` AS SOURCE_WATERMARK()`;
const GENERATING_CONNECTORS = new Set(['datagen', 'faker', 'print', 'blackhole']);

/** Keeps the column out of `SELECT *`, as Confluent Cloud does. */
export const HIDE_ROWTIME = {
  'table.column-expansion-strategy': 'EXCLUDE_DEFAULT_VIRTUAL_METADATA_COLUMNS',
};

export interface SuppliedRowtime {
  statements: Statement[];
  /** The tables that were given the column. */
  tables: string[];
}

/** Declares `$rowtime` on each table that lacks it, if the script uses it. */
export function supplyRowtime(statements: Statement[]): SuppliedRowtime {
  const used = statements.some(({ tokens }) =>
    tokens.some((token) => isName(token) && tokenValue(token) === ROWTIME),
  );
  const tables: string[] = [];
  if (!used) return { statements, tables };
  const supplied = statements.map((statement) => {
    const declaration = readDeclaration(statement.tokens);
    const last = declaration?.elements.at(-1)?.at(-1);
    if (declaration?.kind !== 'table' || !last) return statement;
    const namesOnly = declaration.elements.every((element) => element.length === 1);
    const generates = GENERATING_CONNECTORS.has(optionValue(declaration, 'connector') ?? '');
    if (namesOnly || generates || columnElement(declaration, ROWTIME)) return statement;
    const hasWatermark = declaration.elements.some(([first]) => isWord(first, 'WATERMARK'));
    tables.push(declaration.name);
    const insert = hasWatermark ? COLUMN : COLUMN + WATERMARK;
    return edited(statement, { from: last.to, to: last.to, insert });
  });
  return { statements: supplied, tables };
}
