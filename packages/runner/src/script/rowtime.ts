import {
  columnElement,
  isName,
  isWord,
  matchesAt,
  optionValue,
  readDeclaration,
  tokenValue,
  type Declaration,
  type Token,
} from '@streamfiddle/sql';
import { edited, type Statement } from './statement';

/** The time column that Confluent Cloud gives every table, and Apache Flink does not. */
export const ROWTIME = '$rowtime';

const COLUMN = `\`${ROWTIME}\` TIMESTAMP_LTZ(3) METADATA VIRTUAL`;
const WATERMARK = `WATERMARK FOR \`${ROWTIME}\` AS SOURCE_WATERMARK()`;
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

function isRowtime(token: Token): boolean {
  return isName(token) && tokenValue(token) === ROWTIME;
}

/** Whether a statement may put `$rowtime` among its columns, rather than only order or window by it. */
function listsRowtime(tokens: Token[]): boolean {
  return tokens.some(
    (token, at) =>
      isRowtime(token) &&
      !matchesAt(tokens, at - 2, 'DESCRIPTOR', '(') &&
      !matchesAt(tokens, at - 2, 'ORDER', 'BY') &&
      !(isWord(tokens[at + 1], 'AS') && !tokens.slice(at + 2, at + 3).some(isRowtime)),
  );
}

/** The tables and views that may have a `$rowtime` of their own, written out or passed on by `*`. */
function findOwners(statements: Statement[]): Set<string> {
  const owners = new Set<string>();
  for (const { tokens } of statements) {
    const name = readDeclaration(tokens)?.nameTokens.at(-1);
    const inherits =
      tokens.some(({ text }) => text === '*') && tokens.some((it) => owners.has(tokenValue(it)));
    if (name && (inherits || listsRowtime(tokens))) owners.add(tokenValue(name));
  }
  return owners;
}

/** A table made by a query gets it only where a later statement wants it. */
function ctasNeedsRowtime(
  { nameTokens }: Declaration,
  later: Statement[],
  owners: Set<string>,
): boolean {
  const name = nameTokens.map(tokenValue).at(-1) ?? '';
  const reads = ({ tokens: others }: Statement): boolean =>
    others.some(isRowtime) && others.some((token) => tokenValue(token) === name);
  return !owners.has(name) && later.some(reads);
}

/** Null where the table has the column already, or cannot have it. */
function withRowtime(
  statement: Statement,
  table: Declaration,
  later: Statement[],
  owners: Set<string>,
): Statement | null {
  const { elements, tokens, nameTokens } = table;
  const generates = GENERATING_CONNECTORS.has(optionValue(table, 'connector') ?? '');
  if (table.kind !== 'table' || generates || columnElement(table, ROWTIME)) return null;
  const insertAfter = (token: Token | undefined, insert: string): Statement | null =>
    token ? edited(statement, { from: token.to, to: token.to, insert }) : null;
  if (elements.length === 0) {
    const needed =
      tokens.some((token) => isWord(token, 'SELECT')) && ctasNeedsRowtime(table, later, owners);
    return needed ? insertAfter(nameTokens.at(-1), ` (${COLUMN}, ${WATERMARK})`) : null;
  }
  if (elements.every((element) => element.length === 1)) return null;
  const hasWatermark = elements.some(([first]) => isWord(first, 'WATERMARK'));
  const insert = hasWatermark ? `, ${COLUMN}` : `, ${COLUMN}, ${WATERMARK}`;
  return insertAfter(elements.at(-1)?.at(-1), insert);
}

/** Declares `$rowtime` on each table that lacks it, if the script uses it. */
export function supplyRowtime(statements: Statement[]): SuppliedRowtime {
  const tables: string[] = [];
  if (!statements.some(({ tokens }) => tokens.some(isRowtime))) return { statements, tables };
  const owners = findOwners(statements);
  const supplied = statements.map((statement, index) => {
    const table = readDeclaration(statement.tokens);
    const changed = table && withRowtime(statement, table, statements.slice(index + 1), owners);
    if (changed) tables.push(table.name);
    return changed ?? statement;
  });
  return { statements: supplied, tables };
}
