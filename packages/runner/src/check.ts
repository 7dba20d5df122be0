import type { Check } from '@streamfiddle/core/checks';
import type { Fiddle } from '@streamfiddle/core/fiddles';
import { FlinkError, type FlinkFailure, type GatewaySession } from '@streamfiddle/flink-pool';
import { RunFailure } from './endings';
import type { RunServices } from './run';
import { RunScope } from './run-scope';
import { Script, type JudgedStatement } from './script/script';
import { RunTables } from './tables/run-tables';
import { StatementTables } from './tables/statement-tables';

const CHECK_DEADLINE_MS = 20_000;

async function checkStatement(
  statement: JudgedStatement,
  script: Script,
  session: GatewaySession,
): Promise<FlinkFailure | null> {
  const { sql, verdict } = statement;
  const { kind, failure } = verdict;
  if (kind === 'SET' || kind === 'RESET' || kind === 'ADD_JAR') {
    return script.settings.apply(verdict).applied ? null : failure;
  }
  if (failure) return failure;
  const settings = script.settingsFor(statement);
  try {
    await (kind === 'DEFINITION'
      ? session.execute(sql, settings)
      : session.validate(sql, settings));
    return null;
  } catch (error) {
    if (error instanceof FlinkError) return error.failure;
    throw error;
  }
}

/** Declares a fiddle's tables and validates its other statements. Nothing is planned or started. */
export async function checkFiddle(
  fiddle: Fiddle,
  { pool, limits, admit }: RunServices,
): Promise<Check> {
  const signal = AbortSignal.timeout(CHECK_DEADLINE_MS);
  const session = await pool.lease(signal);
  // Only which tables have data matters here; the grid checks the cells.
  const data = Object.fromEntries(Object.keys(fiddle.data).map((name) => [name, '']));
  const tables = new RunTables({ ...fiddle, data }, new RunScope({ emit: () => undefined }));
  try {
    const script = new Script(fiddle, session, limits);
    for (const statement of await script.judge()) {
      const mode = script.modeFor(statement);
      session.bindTablesWith((use) => tables.bind(use, new StatementTables(mode)));
      const failure = await admit(() => checkStatement(statement, script, session), signal);
      if (!failure) continue;
      const declared = await session.tables();
      const { error } = await script.explain(statement, failure, 'planning', declared);
      return { error, tables: declared };
    }
    return { error: null, tables: await session.tables() };
  } catch (thrown) {
    if (thrown instanceof RunFailure) return { error: thrown.error, tables: [] };
    throw thrown;
  } finally {
    await session.close();
  }
}
