import {
  named,
  writtenBy,
  type Validation,
  type StatementFacts,
  type Usage,
} from '@streamfiddle/core/validation';
import type { Fiddle } from '@streamfiddle/core/fiddles';
import { quoteIdentifier } from '@streamfiddle/sql';
import { RunFailure } from './endings';
import { rehearse, withSession, type Rehearsal } from './rehearsal';
import { factsOf, knowStatements, type KnownStatement } from './script/known-statement';
import { statementOf } from './script/statement';
import type { RunServices } from './services';

/** A view's filters count even before anything reads it, as in a schema that rules will read. */
async function readView(statement: KnownStatement, rehearsal: Rehearsal): Promise<void> {
  const [view] = statement.definition?.view ? named(statement, 'creates') : [];
  if (!view) return;
  const sql = `TABLE ${view.path.map(quoteIdentifier).join('.')}`;
  await rehearsal.take({ ...statement, sql, parsed: { ...statement.parsed, kind: 'QUERY' } }, true);
}

async function validate(rehearsal: Rehearsal, withUsage: boolean): Promise<Validation> {
  const { script, expressions } = rehearsal;
  const written = [...new Set(script.statements.flatMap(writtenBy).map(({ name }) => name))];
  const facts = {
    statements: script.statements.map(factsOf),
    ...(withUsage && { usage: { expressions, written } }),
  };
  for (const statement of script.statements) {
    const failure = await rehearsal.take(statement, withUsage);
    if (withUsage && !failure) await readView(statement, rehearsal);
    if (!failure) continue;
    const tables = await script.tables();
    const { error } = await script.explain(statement, failure, 'planning', tables);
    return { error, tables, ...facts };
  }
  return { error: null, tables: await script.tables(), ...facts };
}

/** Declares a fiddle's tables and validates its other statements. Nothing is planned or started. */
export async function validateFiddle(
  fiddle: Fiddle,
  services: RunServices,
  withUsage: boolean,
): Promise<Validation> {
  try {
    return await rehearse(fiddle, services, (rehearsal) => validate(rehearsal, withUsage));
  } catch (thrown) {
    if (thrown instanceof RunFailure) return { error: thrown.error, tables: [], statements: [] };
    throw thrown;
  }
}

/** Later statements count too, and a run's own session has yet to declare what they read. */
export async function usageOf(fiddle: Fiddle, services: RunServices): Promise<Usage> {
  const { checkSeconds } = services.limits;
  const { usage } = await validateFiddle(fiddle, { ...services, checkSeconds }, true);
  return usage ?? { expressions: [], written: [] };
}

export function parseStatements(texts: string[], services: RunServices): Promise<StatementFacts[]> {
  const statements = texts.map((text) =>
    statementOf({ panel: 'query', from: 0, to: text.length }, text),
  );
  return withSession(services, async (session) =>
    knowStatements(statements, await session.parse(statements.map(({ sql }) => sql))).map(factsOf),
  );
}
