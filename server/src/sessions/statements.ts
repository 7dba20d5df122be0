import type { StatementFacts } from '@streamfiddle/core/validation';
import type { KeptRows, KeptStatement, SqlSession } from '@streamfiddle/db/sessions';
import { splitScript, type Statement } from '@streamfiddle/sql';

/** Gives the facts of statements that follow one another. */
export type Parse = (statements: string[]) => Promise<StatementFacts[]>;

export interface CallStatement extends Statement {
  facts: StatementFacts;
}

export interface KnownStatement extends KeptStatement {
  facts: StatementFacts;
}

export type KnownStep = KnownStatement | KeptRows;

/** A session and a call to it, with what Flink's parser makes of their SQL. */
export interface KnownCall {
  steps: KnownStep[];
  sql: string;
  statements: CallStatement[];
}

/** All else leaves the session as it was. */
export function changesSession({ kind }: StatementFacts): boolean {
  return kind === 'definition' || kind === 'setting' || kind === 'write';
}

/** The session's own statements come first, since they say which database a name is in. */
export async function readCall(
  session: Pick<SqlSession, 'statements'>,
  sql: string,
  parse: Parse,
): Promise<KnownCall> {
  const own = splitScript(sql);
  const kept = session.statements.flatMap((step) => ('sql' in step ? step.sql : []));
  const parsed = (await parse([...kept, ...own.map(({ text }) => text)])).values();
  const next = (): StatementFacts => {
    const { done, value } = parsed.next();
    if (done) throw new Error('A statement was not parsed.');
    return value;
  };
  const steps = session.statements.map((step) =>
    'sql' in step ? { ...step, facts: next() } : step,
  );
  return { steps, sql, statements: own.map((statement) => ({ ...statement, facts: next() })) };
}

/** Facts are not stored: they are Flink's to give, and may grow. */
export function storedSteps(steps: KnownStep[]): SqlSession['statements'] {
  return steps.map((step) => ('sql' in step ? { sql: step.sql, mode: step.mode } : step));
}
