import { createTurns } from '@streamfiddle/core/async';
import { fiddleSchema, type Mode } from '@streamfiddle/core/fiddles';
import type { Limits } from '@streamfiddle/core/limits';
import {
  runRequestSchema,
  type RunError,
  type RunErrorCode,
  type RunState,
} from '@streamfiddle/core/runs';
import type { SqlSession, SqlSessionStore } from '@streamfiddle/db/sessions';
import { assertFiddleFits } from '../fiddles/fiddle-size';
import { notFound, Refusal } from '../http/refusal';
import { newId } from '../http/tokens';
import type { Runs } from '../runs/runs';
import type { Workers } from '../workers/workers';
import { changesOf, lastResult, withoutEarlyQueries } from './call-changes';
import { fitsInRun, replay, withSteps } from './session-script';
import { changesSession, readCall, storedSteps, type KnownCall } from './statements';

export const SESSION_ROWS = 1000;
const SESSION_SECONDS = 30;
/** The run's own time, and as much again in the queue. */
export const SESSION_CALL_MS = 2 * SESSION_SECONDS * 1000;
/** A call that loses a race with one on another server runs again on what the winner left. */
const ATTEMPTS = 10;

const HTTP_STATUS: Record<RunErrorCode, number> = {
  SQL_ERROR: 400,
  DATA_ERROR: 400,
  RUNTIME_ERROR: 400,
  NOT_ALLOWED: 403,
  ENGINE_LOST: 503,
};

export interface SessionCall {
  sql: string;
  /** By default the session's own. */
  mode?: Mode | undefined;
  owner: string;
  signal: AbortSignal;
}

/** Each call is an ordinary run, whose schema is what the session's earlier calls changed. */
export interface SqlSessions {
  create(): Promise<string>;
  read(id: string): Promise<SqlSession>;
  /** Throws a Refusal for SQL that fails; the statements before the failing one stay in force. */
  execute(id: string, call: SessionCall): Promise<RunState>;
  delete(id: string): Promise<void>;
}

function refusalOf({ code, message, panel, line, column, hint }: RunError): Refusal {
  return panel === 'schema'
    ? new Refusal(
        HTTP_STATUS[code],
        code,
        `An earlier statement of this session no longer runs: ${message}`,
      )
    : new Refusal(HTTP_STATUS[code], code, message, { line, column, hint });
}

export function createSessions(
  store: SqlSessionStore,
  runs: Runs,
  workers: Workers,
  limits: Limits,
): SqlSessions {
  const inTurn = createTurns();

  async function read(id: string): Promise<SqlSession> {
    const session = await store.find(id);
    if (!session) throw notFound('session');
    return session;
  }

  function know(session: SqlSession, sql: string, { signal }: SessionCall): Promise<KnownCall> {
    return readCall(session, sql, (statements) => workers.parse(statements, signal));
  }

  async function run(
    session: SqlSession,
    known: KnownCall,
    { mode = session.mode ?? 'streaming', owner, signal }: SessionCall,
  ): Promise<RunState> {
    const { sql, statements } = known;
    const writes = statements.some(({ facts }) => facts.kind === 'write');
    const request = runRequestSchema.parse({
      ...replay(session, known, mode),
      query: sql,
      mode,
      // One row more than is shown tells a cut result from one that just fits. A write is not cut.
      limits: { rows: writes ? undefined : SESSION_ROWS + 1, seconds: SESSION_SECONDS },
    });
    const { id } = await runs.submit(request, { owner, private: true });
    const state = await runs.wait(id, signal);
    if (state.ended) return state;
    await runs.stop(id);
    throw new Refusal(503, 'UNAVAILABLE', 'No worker ran the SQL in time. Try again.');
  }

  /** The session after the call; undefined if it is as it was. */
  function change(
    session: SqlSession,
    known: KnownCall,
    call: SessionCall,
    state: RunState,
  ): SqlSession | undefined {
    const { asRows, asStatements, mode } = changesOf(session, known, call.mode, state);
    if (asStatements.length === 0 && mode === session.mode) return undefined;
    for (const steps of asRows ? [asRows, asStatements] : [asStatements]) {
      const statements = storedSteps(withSteps(known.steps, steps));
      const changed = { version: session.version + 1, statements, mode, tables: state.tables };
      if (fitsInRun(changed, limits)) return changed;
    }
    throw new Refusal(
      413,
      'SESSION_FULL',
      'The session holds as much as it can, so this was not kept. Start another.',
    );
  }

  async function execute(id: string, call: SessionCall, hasTurn: boolean): Promise<RunState> {
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const session = await read(id);
      const whole = await know(session, call.sql, call);
      if (!hasTurn && whole.statements.some(({ facts }) => changesSession(facts))) {
        return inTurn(() => execute(id, call, true), id);
      }
      const first = await run(session, whole, call);
      // A query that is cut off ends its run, and the statements after it are still owed.
      const sql = withoutEarlyQueries(whole, first);
      const known = sql === undefined ? whole : await know(session, sql, call);
      const state = sql === undefined ? first : await run(session, known, call);
      const changed = change(session, known, call, state);
      if (changed && !(await store.replace(id, changed))) continue;
      if (state.error) throw refusalOf(state.error);
      return lastResult(state) ? state : first;
    }
    throw new Refusal(
      409,
      'SESSION_BUSY',
      'Other calls keep changing this session. Send them one at a time.',
    );
  }

  return {
    read,

    async create() {
      const id = newId();
      await store.create(id);
      return id;
    },

    execute(id, call) {
      assertFiddleFits(fiddleSchema.parse({ query: call.sql }), limits);
      return execute(id, call, false);
    },

    async delete(id) {
      if (!(await store.delete(id))) throw notFound('session');
    },
  };
}
