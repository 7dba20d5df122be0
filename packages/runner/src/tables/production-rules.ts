import { connectorTraits, optionsMatching, type ChangeKind } from '@streamfiddle/core/tables';
import type { Binding, FlinkFailure, TableUse } from '@streamfiddle/flink-pool';
import type { RunScope } from '../run-scope';
import type { StatementTables } from './statement-tables';

/** What a stand-in can do for a reader, whatever its real connector can. */
interface Source {
  kinds: ChangeKind[];
  bounded: boolean;
  lookup: boolean;
}

/** Flink's own message is then the one to give, and not that of a stand-in's rule. */
export function isRefusedOutright({ real }: TableUse, { stance }: StatementTables): boolean {
  return stance === 'strict' && Boolean(real?.refusal);
}

/** Notes a refusal that is known before planning. Tells whether the table is let off its rules. */
function excuse(
  { table }: TableUse,
  statement: StatementTables,
  failure: FlinkFailure | null | undefined,
): boolean {
  if (statement.stance === 'strict') return false;
  if (failure) statement.refusals.push({ table: table.name, failure });
  return statement.stance === 'lenient' || Boolean(failure);
}

export function bindSource(use: TableUse, statement: StatementTables, source: Source): Binding {
  const { real, table } = use;
  if (excuse(use, statement, real?.refusal)) return { provider: 'WORKER', ...source };
  const { lacks } = connectorTraits(table.connector);
  const lookup = source.lookup && (real?.lookup ?? !lacks.includes('lookup'));
  const bounded = source.bounded && !lacks.includes('batch');
  statement.held ||= lookup !== source.lookup || bounded !== source.bounded;
  return { provider: 'WORKER', kinds: source.kinds, bounded, lookup, heldToReal: real !== null };
}

/** In the words of Flink's FactoryUtil. */
function sourceOnly({ table }: TableUse): string | null {
  return connectorTraits(table.connector).lacks.includes('sink')
    ? `Connector '${table.connector}' can only be used as a source. It cannot be used as a sink.`
    : null;
}

export function bindSink(
  use: TableUse,
  statement: StatementTables,
  kinds: ChangeKind[] | null,
): Binding {
  const { real, table } = use;
  const { takesOffered, rowLevel } = connectorTraits(table.connector);
  const keyed = table.primaryKey.length > 0;
  const offered = takesOffered === 'always' || (takesOffered === 'if-keyed' && keyed);
  const message = sourceOnly(use);
  const causes = message === null ? null : [{ type: 'ValidationException', message }];
  const refusal =
    real?.refusal ?? (causes && { refused: false, causes, position: null, frames: [] });
  if (excuse(use, statement, refusal)) {
    return { provider: 'WORKER', kinds, rowLevel, offered: offered && !statement.settlesConflicts };
  }
  if (message !== null) return { provider: 'INVALID', message };
  statement.held ||= real !== null || (offered && statement.settlesConflicts);
  return { provider: 'WORKER', kinds, rowLevel, offered, heldToReal: real !== null };
}

export function noticeUnimitated({ role, table }: TableUse, scope: RunScope): void {
  const keys = optionsMatching(table, connectorTraits(table.connector).unimitated[role]);
  if (keys.length === 0) return;
  const named = keys.map((key) => `'${key}'`).join(', ');
  scope.notice(
    `The stand-in for ${table.name} does not imitate ${named}, so production may give other rows.`,
    table.name,
    { unlike: { kind: 'option' } },
  );
}
