import type { Fiddle } from '@streamfiddle/core/fiddles';
import type { Expression } from '@streamfiddle/core/tables';
import {
  FlinkError,
  type EngineLostError,
  type FlinkFailure,
  type GatewaySession,
} from '@streamfiddle/flink-pool';
import { RunScope } from './run-scope';
import type { KnownStatement } from './script/known-statement';
import { Script } from './script/script';
import type { RunServices } from './services';
import { RunTables } from './tables/run-tables';
import { StatementTables } from './tables/statement-tables';

const DEADLINE_MS = 20_000;

/** A script on a session of its own, where tables are declared and all else is only validated. */
export class Rehearsal {
  /** Of the statements so far, if they are wanted. */
  readonly expressions: Expression[] = [];
  readonly tables: RunTables;

  constructor(
    fiddle: Fiddle,
    readonly script: Script,
    readonly session: GatewaySession,
    /** Runs work of the planner's when its turn has come. */
    readonly inTurn: <Result>(work: () => Promise<Result>) => Promise<Result>,
  ) {
    // Only which tables have data matters here; the grid reads the cells.
    const data = Object.fromEntries(Object.keys(fiddle.data).map((name) => [name, '']));
    this.tables = new RunTables({ ...fiddle, data }, new RunScope({ emit: () => undefined }));
  }

  /** Gives the statement's failure, if it has one. */
  async take(statement: KnownStatement, withExpressions = false): Promise<FlinkFailure | null> {
    const { script, session } = this;
    const { sql, parsed } = statement;
    const { kind, failure } = parsed;
    if (kind === 'SET' || kind === 'RESET' || kind === 'ADD_JAR') {
      return script.settings.apply(parsed).applied ? null : failure;
    }
    if (failure) return failure;
    const mode = script.modeFor(statement);
    const settings = script.settingsFor(statement);
    session.bindTablesWith((use) => this.tables.bind(use, new StatementTables(mode)));
    try {
      if (kind === 'DEFINITION') {
        await this.inTurn(() => session.execute(sql, settings));
      } else {
        const validated = await this.inTurn(() => session.validate(sql, settings, withExpressions));
        for (const expression of validated.expressions) this.expressions.push(expression);
      }
      return null;
    } catch (error) {
      if (error instanceof FlinkError) return error.failure;
      throw error;
    }
  }
}

/** Lends `work` a session, for a limited time. A check has `checkSeconds`, and costs no run its engine. */
export async function withSession<Result>(
  { pool, suspects, checkSeconds }: RunServices,
  work: (session: GatewaySession, deadline: AbortSignal) => Promise<Result>,
  fiddle?: Fiddle,
): Promise<Result> {
  const deadline = AbortSignal.timeout(DEADLINE_MS);
  const isApart = checkSeconds === undefined && fiddle !== undefined && suspects.has(fiddle);
  const session = await (isApart ? suspects.leaseApart(deadline) : pool.lease(deadline));
  session.lost.addEventListener('abort', () => {
    if (fiddle && (session.lost.reason as EngineLostError).loss === 'runaway') suspects.add(fiddle);
  });
  session.makeExpendable(checkSeconds ?? null);
  try {
    return await work(session, deadline);
  } finally {
    await session.close();
  }
}

/** Rejects with a RunFailure if the fiddle is past a limit. */
export function rehearse<Result>(
  fiddle: Fiddle,
  services: RunServices,
  work: (rehearsal: Rehearsal) => Promise<Result>,
): Promise<Result> {
  return withSession(
    services,
    async (session, deadline) => {
      const script = await Script.read(fiddle, session, services.limits);
      return work(new Rehearsal(fiddle, script, session, (plan) => services.admit(plan, deadline)));
    },
    fiddle,
  );
}
