import type { Mode } from '@streamfiddle/core/fiddles';
import type { ResultState, RunState } from '@streamfiddle/core/runs';
import type { KeptRows, KeptStatement, Session, SessionStep } from '@streamfiddle/db/sessions';
import {
  codeTokens,
  isWord,
  matchesAt,
  offsetAt,
  readDeclaration,
  tokenValue,
} from '@streamfiddle/sql';
import { columnList, RUNTIME_MODE } from './session-script';
import {
  countInserts,
  queryKeyword,
  readCall,
  readSetting,
  type CallStatement,
} from './statements';
import { writtenRows } from './written-rows';

/** Nothing can read back what these were given. */
const DISCARDING_CONNECTORS = ['print', 'blackhole'];
const SHAPE = 'streamfiddle_session_shape';

/** What later calls must start from, in two ways. */
export interface CallChanges {
  /** With each write replaced by its rows; undefined if one of them cannot be. */
  asRows: SessionStep[] | undefined;
  asStatements: KeptStatement[];
  mode: Mode | undefined;
}

export function lastResult(run: RunState): ResultState | undefined {
  return run.results.findLast(({ statement }) => statement.panel === 'query');
}

/** A later write to the same table opens none: its rows join those of the first. */
function resultsOpenedBy({ from, to }: CallStatement, run: RunState): ResultState[] {
  return run.results.filter(
    ({ statement: span }) => span.panel === 'query' && span.from >= from && span.from < to,
  );
}

function isCutOffWrite(statement: CallStatement, run: RunState): boolean {
  if (statement.kind !== 'write' || run.status === 'finished') return false;
  const results = resultsOpenedBy(statement, run).map((result) => run.results.indexOf(result));
  return run.jobs.some((job) => !job.ended && job.results.some((at) => results.includes(at)));
}

/** An offset in the SQL. The statements that end before it have at least begun. */
function reached(sql: string, run: RunState): number {
  const { error, status } = run;
  if (status === 'stopped') return (lastResult(run)?.statement.to ?? 0) + 1;
  if (!error) return Infinity;
  if (error.panel !== 'query') return 0;
  return error.from ?? offsetAt(sql, { line: error.line ?? 1, column: error.column ?? 1 });
}

/**
 * For a run that a query may have cut short: the SQL with each query but a last one blanked, so that
 * errors keep their places. Undefined where running that would get no further.
 */
export function withoutEarlyQueries(sql: string, run: RunState): string | undefined {
  const statements = readCall(sql);
  const early = statements.slice(0, -1).filter(({ kind }) => kind === 'query');
  const lastHadItsTime = run.stopReason === 'time' && statements.at(-1)?.kind === 'query';
  const writeHadItsTime =
    run.stopReason === 'time' && statements.some((each) => isCutOffWrite(each, run));
  if (run.status !== 'stopped' || early.length === 0 || lastHadItsTime || writeHadItsTime) {
    return undefined;
  }
  return early.reduce(
    (text, { from, to }) =>
      text.slice(0, from) + text.slice(from, to).replace(/[^\r\n]/g, ' ') + text.slice(to),
    sql,
  );
}

/** Whether a table's name, or a row's text, may mean something else after this statement. */
function reshapes({ tokens }: CallStatement): boolean {
  return (
    isWord(tokens[0], 'DROP', 'ALTER', 'REPLACE', 'SET', 'RESET') ||
    (isWord(tokens[0], 'CREATE') && isWord(tokens[1], 'OR', 'TEMPORARY')) ||
    overwrites({ tokens })
  );
}

function overwrites({ tokens }: Pick<CallStatement, 'tokens'>): boolean {
  return tokens.some((_, index) => matchesAt(tokens, index, 'INSERT', 'OVERWRITE'));
}

/** Statements that make the table of a CREATE TABLE ... AS, and leave it empty. */
function emptyCreation({ text, tokens }: CallStatement, result: ResultState): KeptStatement[] {
  const head = text.slice(0, tokens[queryKeyword(tokens)]?.from);
  const name = readDeclaration(tokens)?.nameTokens.at(-1);
  const ownColumns = name !== undefined && tokens[tokens.indexOf(name) + 1]?.text === '(';
  const columns = columnList(result.columns);
  if (name && !ownColumns && matchesAt(tokens, 0, 'CREATE', 'TABLE')) {
    return [{ sql: `${head.slice(0, name.to)} (${columns}) ${head.slice(name.to)}`, mode: null }];
  }
  // Flink merges the two lists of columns, or replaces the table, at the cost of a job.
  return [
    { sql: `CREATE TEMPORARY TABLE ${SHAPE} (${columns})`, mode: null },
    { sql: `${head} AS SELECT * FROM ${SHAPE}`, mode: 'batch' },
    { sql: `DROP TEMPORARY TABLE ${SHAPE}`, mode: null },
  ];
}

function pathOf(sink: string, { tokens }: CallStatement): KeptRows['path'] {
  const dot = sink.indexOf('.');
  const bare = dot < 0 || tokens.some((token) => tokenValue(token) === sink);
  return bare ? ['default_database', sink] : [sink.slice(0, dot), sink.slice(dot + 1)];
}

export function changesOf(
  session: Session,
  sql: string,
  asked: Mode | undefined,
  run: RunState,
): CallChanges {
  const statements = readCall(sql);
  const limit = reached(sql, run);
  const undone = statements.findIndex((each) => each.to >= limit || isCutOffWrite(each, run));
  const done = undone < 0 ? statements : statements.slice(0, undone);
  const zones = [
    ...session.statements.flatMap((step) => ('sql' in step ? [codeTokens(step.sql)] : [])),
    ...done.map(({ tokens }) => tokens),
  ].flatMap((tokens) => {
    const setting = readSetting(tokens);
    return setting?.key?.endsWith('time-zone') ? (setting.value ?? []) : [];
  });

  /** The run describes its tables as they were at its end. A real topic has the rows already. */
  const keepsNoRows = ({ sink }: ResultState, index: number): boolean =>
    !done.slice(index + 1).some((later) => reshapes(later) && !readSetting(later.tokens)) &&
    (run.tables.some(
      ({ name, connector }) => name === sink && DISCARDING_CONNECTORS.includes(connector ?? ''),
    ) ||
      run.notices.some(({ table, real }) => table === sink && real));

  /** Whether each row of this write is in a result that stands for the write. */
  function isAccountedFor({ tokens }: CallStatement, index: number, opened: number): boolean {
    const inserts = countInserts(tokens);
    // Only a script that mentions it has this column.
    if (tokens.some((token) => tokenValue(token) === '$rowtime')) return false;
    // A query that makes a table may not give the table's metadata columns.
    if (inserts === 0) return opened === 1 && !tokens.some((token) => isWord(token, 'METADATA'));
    if (inserts > 1 && overwrites({ tokens })) return false;
    const first = done.findIndex(({ kind }) => kind === 'write');
    return opened === inserts || !done.slice(first, index + 1).some(reshapes);
  }

  const callMode = asked ?? session.mode ?? 'streaming';
  const asStatements: KeptStatement[] = [];
  const asRows: SessionStep[] = [];
  // A write that was not kept may have added rows to the result of one that was.
  let exact = !statements
    .slice(done.length)
    .some((each) => each.kind === 'write' && resultsOpenedBy(each, run).length === 0);
  let [mode, sessionMode] = [callMode, session.mode];

  for (const [index, statement] of done.entries()) {
    const { text, tokens, kind } = statement;
    const setting = readSetting(tokens);
    if (setting && (setting.key ?? RUNTIME_MODE) === RUNTIME_MODE) {
      sessionMode = (['batch', 'streaming'] as const).find(
        (each) => each === setting.value?.toLowerCase(),
      );
      mode = sessionMode ?? callMode;
      if (setting.key !== null) continue;
    }
    if (kind === 'declaration') {
      asStatements.push({ sql: text, mode: null });
      asRows.push({ sql: text, mode: null });
    }
    if (kind !== 'write') continue;

    const results = resultsOpenedBy(statement, run);
    const stored = results.filter((result) => !keepsNoRows(result, index));
    const creates = queryKeyword(tokens) >= 0;
    const leavesNothing = stored.length === 0 && results.length === countInserts(tokens);
    if (creates || !leavesNothing) asStatements.push({ sql: text, mode });
    exact &&= isAccountedFor(statement, index, results.length);
    if (creates && results[0]) asRows.push(...emptyCreation(statement, results[0]));
    for (const result of stored) {
      const rows = writtenRows(result, zones);
      if (!rows || result.sink === null) {
        exact = false;
        continue;
      }
      const path = pathOf(result.sink, statement);
      asRows.push({ path, overwrite: overwrites(statement), columns: result.columns, rows });
    }
  }
  return { asRows: exact ? asRows : undefined, asStatements, mode: sessionMode };
}
