import { named, type Definition } from '@streamfiddle/core/validation';
import { connectorTraits } from '@streamfiddle/core/tables';
import { readDeclaration } from '@streamfiddle/sql';
import type { KnownStatement } from './known-statement';
import { edited } from './statement';

/** The time column that Confluent Cloud gives every table, and Apache Flink does not. */
export const ROWTIME = '$rowtime';

const COLUMN = `\`${ROWTIME}\` TIMESTAMP_LTZ(3) METADATA VIRTUAL`;
const WATERMARK = `WATERMARK FOR \`${ROWTIME}\` AS SOURCE_WATERMARK()`;

/** Keeps the column out of `SELECT *`, as Confluent Cloud does. */
export const HIDE_ROWTIME = {
  'table.column-expansion-strategy': 'EXCLUDE_DEFAULT_VIRTUAL_METADATA_COLUMNS',
};

export interface SuppliedRowtime {
  statements: KnownStatement[];
  /** The tables that were given the column. */
  tables: string[];
}

/** What a table or view has by the time that it is declared. */
interface Clock {
  rowtime: 'own' | 'supplied' | null;
  watermark: 'own' | 'supplied' | null;
}

function usesRowtime({ parsed }: KnownStatement): boolean {
  return parsed.facts.identifiers.includes(ROWTIME);
}

/** Written out, passed on by `*` from what has one of its own, or taken over through LIKE. */
function clockOf(
  statement: KnownStatement,
  { columns, watermark, like }: Definition,
  clocks: Map<string, Clock>,
): Clock {
  const { selected } = statement.parsed.facts;
  const passedOn =
    selected.includes('*') &&
    named(statement, 'reads').some(({ name }) => clocks.get(name)?.rowtime === 'own');
  const parent = clocks.get(named(statement, 'copies')[0]?.name ?? '');
  const own = passedOn || [...columns, ...selected].includes(ROWTIME);
  return {
    rowtime: own ? 'own' : like?.metadata ? (parent?.rowtime ?? null) : null,
    watermark: watermark ? 'own' : like?.watermark ? (parent?.watermark ?? null) : null,
  };
}

/** A table made by a query gets it only where a later statement wants it. */
function canTake(
  statement: KnownStatement,
  definition: Definition,
  name: string,
  later: KnownStatement[],
): boolean {
  const { storage } = connectorTraits(definition.connector);
  if (definition.view || storage === 'generator' || storage === 'nowhere') return false;
  if (definition.columns.length > 0) return definition.typedColumns;
  if (statement.kind !== 'write') return definition.like !== null;
  return later.some(
    (each) => usesRowtime(each) && named(each, 'reads').some((read) => read.name === name),
  );
}

function withElements(statement: KnownStatement, elements: string[]): KnownStatement {
  const declaration = readDeclaration(statement.tokens);
  const last = declaration?.elements.at(-1)?.at(-1);
  const at = (last ?? declaration?.nameTokens.at(-1))?.to;
  const list = elements.join(', ');
  if (at === undefined) return statement;
  return edited(statement, { from: at, to: at, insert: last ? `, ${list}` : ` (${list})` });
}

/** Declares `$rowtime` on each table that lacks it, if the script uses it. */
export function supplyRowtime(statements: KnownStatement[]): SuppliedRowtime {
  const tables: string[] = [];
  if (!statements.some(usesRowtime)) return { statements, tables };
  const clocks = new Map<string, Clock>();
  const supplied = statements.map((statement, index) => {
    const { definition } = statement;
    const [table] = named(statement, 'creates');
    if (!definition || !table) return statement;
    const clock = clockOf(statement, definition, clocks);
    const parent = clocks.get(named(statement, 'copies')[0]?.name ?? '');
    clocks.set(table.name, clock);
    if (clock.rowtime === 'supplied' && definition.watermark && parent?.watermark === 'supplied') {
      // Its own watermark would clash with the one that we gave the table which it copies.
      const at = statement.text.length;
      const insert = definition.like?.hasOptions ? '' : ' (EXCLUDING WATERMARKS)';
      return edited(statement, { from: at, to: at, insert });
    }
    if (clock.rowtime || !canTake(statement, definition, table.name, statements.slice(index + 1)))
      return statement;
    tables.push(table.name);
    const elements = clock.watermark ? [COLUMN] : [COLUMN, WATERMARK];
    clocks.set(table.name, { rowtime: 'supplied', watermark: clock.watermark ?? 'supplied' });
    return withElements(statement, elements);
  });
  return { statements: supplied, tables };
}
