import type { Explanation, ExplanationRequest } from '@streamfiddle/core/validation';
import { FlinkError, type GatewaySession, type Settings } from '@streamfiddle/flink-pool';
import { isWord } from '@streamfiddle/sql';
import { RunFailure } from './endings';
import { traceSettings } from './focus';
import { rehearse, type Rehearsal } from './rehearsal';
import type { KnownStatement } from './script/known-statement';
import { RUNTIME_MODE } from './script/settings';
import type { RunServices } from './services';
import { StatementTables } from './tables/statement-tables';

const UNEXPLAINED: Explanation = { text: null, advice: [] };

/** Has Flink plan the statement once more, for its EXPLAIN and its advice. */
export async function explainPlan(
  { sql, tokens, parsed }: KnownStatement,
  session: GatewaySession,
  settings: Settings,
): Promise<Explanation> {
  if (parsed.kind !== 'QUERY' && parsed.kind !== 'WRITE') return UNEXPLAINED;
  const batch = settings[RUNTIME_MODE]?.toLowerCase() === 'batch';
  const explained = isWord(tokens[0], 'EXECUTE', 'BEGIN') ? sql.slice('EXECUTE'.length) : sql;
  const details = batch ? '' : 'CHANGELOG_MODE, PLAN_ADVICE';
  try {
    const outcome = await session.execute(`EXPLAIN ${details} ${explained}`, settings);
    return outcome.job
      ? UNEXPLAINED
      : { text: outcome.rows[0]?.[0] ?? null, advice: outcome.advice };
  } catch (error) {
    // Flink cannot explain all that it can run. The job's own graph is still shown.
    if (error instanceof FlinkError) return UNEXPLAINED;
    throw error;
  }
}

function explainAsRun(
  statement: KnownStatement,
  { traced, changelogModes }: ExplanationRequest,
  rehearsal: Rehearsal,
): Promise<Explanation> {
  const { script, session, tables } = rehearsal;
  const planned = new StatementTables(script.modeFor(statement));
  session.bindTablesWith((use) => {
    const binding = tables.bind(use, planned);
    const { role, table } = use;
    const kinds = Object.hasOwn(changelogModes, table.name) ? changelogModes[table.name] : [];
    return role === 'source' && binding.provider === 'WORKER' && kinds?.length
      ? { ...binding, kinds }
      : binding;
  });
  const settings = script.settingsFor(statement, traced ? traceSettings(script.settings) : {});
  return rehearsal.inTurn(() => explainPlan(statement, session, settings));
}

/** Explains one statement of a fiddle, with the declarations and settings before it. Nothing runs. */
export async function explainStatement(
  request: ExplanationRequest,
  services: RunServices,
): Promise<Explanation> {
  const { panel, from } = request.statement;
  try {
    return await rehearse(request, services, async (rehearsal) => {
      for (const statement of rehearsal.script.statements) {
        const { span, kind } = statement;
        if (span.panel === panel && span.from === from)
          return explainAsRun(statement, request, rehearsal);
        if (kind !== 'query' && (await rehearsal.take(statement))) break;
      }
      return UNEXPLAINED;
    });
  } catch (thrown) {
    if (thrown instanceof RunFailure) return UNEXPLAINED;
    throw thrown;
  }
}
