import type { Mode } from '@streamfiddle/core/fiddles';
import type { Limits } from '@streamfiddle/core/limits';
import {
  runRequestSchema,
  type RunError,
  type RunErrorCode,
  type RunState,
} from '@streamfiddle/core/runs';
import type { Session, SessionStore } from '@streamfiddle/db/sessions';
import { notFound, Refusal } from '../http/refusal';
import { newId } from '../http/tokens';
import type { Runs } from '../runs/runs';
import { mayWrite, replayScript, statementsToKeep } from './session-script';

export const SESSION_ROWS = 1000;
const SESSION_SECONDS = 30;
/** The run's own time, and as much again in the queue. */
export const SESSION_CALL_MS = 2 * SESSION_SECONDS * 1000;
/** A call that loses a race to change its session runs again on what the winner left. */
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
  mode: Mode;
  owner: string;
  signal: AbortSignal;
}

/** Each call is an ordinary run, whose schema is what the session's earlier calls changed. */
export interface Sessions {
  create(): Promise<string>;
  read(id: string): Promise<Session>;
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

export function createSessions(store: SessionStore, runs: Runs, limits: Limits): Sessions {
  async function read(id: string): Promise<Session> {
    const session = await store.find(id);
    if (!session) throw notFound('session');
    return session;
  }

  async function run(
    session: Session,
    { sql, mode, owner, signal }: SessionCall,
  ): Promise<RunState> {
    const request = runRequestSchema.parse({
      schema: replayScript(session.statements, mode),
      query: sql,
      mode,
      // One row more than is shown tells a cut result from one that just fits.
      limits: { rows: mayWrite(sql) ? undefined : SESSION_ROWS + 1, seconds: SESSION_SECONDS },
    });
    const { id } = await runs.submit(request, { owner, private: true });
    const state = await runs.wait(id, signal);
    if (state.ended) return state;
    await runs.stop(id);
    throw new Refusal(503, 'UNAVAILABLE', 'No worker ran the SQL in time. Try again.');
  }

  function assertRoomFor({ statements }: Session): void {
    const longest = Math.max(
      replayScript(statements, 'batch').length,
      replayScript(statements, 'streaming').length,
    );
    const count = statements.reduce((sum, { mode }) => sum + (mode === null ? 1 : 3), 0);
    if (longest > limits.panelCharacters || count >= limits.statements) {
      throw new Refusal(
        413,
        'SESSION_FULL',
        'The session holds as much as it can, so this was not kept. Start another.',
      );
    }
  }

  return {
    read,

    async create() {
      const id = newId();
      await store.create(id);
      return id;
    },

    async execute(id, call) {
      for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
        const session = await read(id);
        const state = await run(session, call);
        const kept = statementsToKeep(call.sql, call.mode, state);
        if (kept.length > 0) {
          const statements = [...session.statements, ...kept];
          const changed = { version: session.version + 1, statements, tables: state.tables };
          assertRoomFor(changed);
          if (!(await store.replace(id, changed))) continue;
        }
        if (state.error) throw refusalOf(state.error);
        return state;
      }
      throw new Refusal(
        409,
        'SESSION_BUSY',
        'Other calls keep changing this session. Send them one at a time.',
      );
    },

    async delete(id) {
      if (!(await store.delete(id))) throw notFound('session');
    },
  };
}
