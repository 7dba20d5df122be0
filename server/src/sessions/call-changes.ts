import { named, writtenBy, type StatementFacts } from '@streamfiddle/core/validation';
import type { Mode } from '@streamfiddle/core/fiddles';
import type { ResultState, RunState } from '@streamfiddle/core/runs';
import { connectorTraits } from '@streamfiddle/core/tables';
import type { KeptRows, SqlSession } from '@streamfiddle/db/sessions';
import { closingIndex, codeTokens, isWord, offsetAt, tokenValue } from '@streamfiddle/sql';
import { columnList } from './column-list';
import { RUNTIME_MODE } from './session-script';
import {
  changesSession,
  type CallStatement,
  type KnownCall,
  type KnownStatement,
  type KnownStep,
} from './statements';
import { writtenRows } from './written-rows';

const SHAPE = 'streamfiddle_session_shape';

/** What later calls must start from, in two ways. */
export interface CallChanges {
  /** With each write replaced by its rows; undefined if one of them cannot be. */
  asRows: KnownStep[] | undefined;
  asStatements: KnownStatement[];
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
  if (statement.facts.kind !== 'write' || run.status === 'finished') return false;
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
export function withoutEarlyQueries(
  { sql, statements }: KnownCall,
  run: RunState,
): string | undefined {
  const queries = statements.filter(({ facts }) => !changesSession(facts));
  const early = queries.filter((query) => query !== statements.at(-1));
  const lastHadItsTime = run.stopReason === 'time' && queries.length > early.length;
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
function reshapes({ facts }: CallStatement): boolean {
  const { kind, names, definition } = facts;
  const ofDatabase = kind === 'definition' && names.length === 0;
  const changed = named(facts, 'drops', 'alters', 'replaces', 'overwrites', 'changes');
  return kind === 'setting' || ofDatabase || changed.length > 0 || definition?.temporary === true;
}

function overwrites({ facts }: CallStatement): boolean {
  return named(facts, 'overwrites').length > 0;
}

function countInserts({ facts }: CallStatement): number {
  return named(facts, 'inserts', 'overwrites').length;
}

/** A CREATE TABLE ... AS up to its AS. */
function headOf(text: string): string {
  const tokens = codeTokens(text);
  let index = 0;
  for (; index < tokens.length && !isWord(tokens[index], 'AS'); index++) {
    if (tokens[index]?.text === '(') index = closingIndex(tokens, index);
  }
  return text.slice(0, tokens[index]?.from);
}

/** Statements that make the table of a CREATE TABLE ... AS, and leave it empty. */
function emptyCreation({ text, facts }: CallStatement, result: ResultState): KnownStatement[] {
  const head = headOf(text);
  const [table] = named(facts, 'creates');
  const columns = columnList(result.columns);
  const declaring: StatementFacts = { ...facts, kind: 'definition', names: table ? [table] : [] };
  const at = table?.span.to;
  if (
    at !== undefined &&
    !facts.definition?.temporary &&
    codeTokens(head.slice(at))[0]?.text !== '('
  ) {
    return [
      { sql: `${head.slice(0, at)} (${columns}) ${head.slice(at)}`, mode: null, facts: declaring },
    ];
  }
  // Flink merges the two lists of columns, or replaces the table, at the cost of a job.
  const staging = { mode: null, facts: { ...declaring, names: [] } };
  return [
    { sql: `CREATE TEMPORARY TABLE ${SHAPE} (${columns})`, ...staging },
    { sql: `${head} AS SELECT * FROM ${SHAPE}`, mode: 'batch', facts },
    { sql: `DROP TEMPORARY TABLE ${SHAPE}`, ...staging },
  ];
}

function pathOf({ sink }: ResultState, { facts }: CallStatement): KeptRows['path'] | undefined {
  return writtenBy(facts).find(({ name }) => name === sink)?.path;
}

export function changesOf(
  session: SqlSession,
  { steps, sql, statements }: KnownCall,
  asked: Mode | undefined,
  run: RunState,
): CallChanges {
  const limit = reached(sql, run);
  const undone = statements.findIndex((each) => each.to >= limit || isCutOffWrite(each, run));
  const done = undone < 0 ? statements : statements.slice(0, undone);
  const zones = [...steps, ...done].flatMap((step) => {
    const setting = 'facts' in step ? step.facts.setting : null;
    return setting?.key?.endsWith('time-zone') ? (setting.value ?? []) : [];
  });

  /** The run describes its tables as they were at its end. A real topic has the rows already. */
  const keepsNoRows = ({ sink }: ResultState, index: number): boolean =>
    !done.slice(index + 1).some((later) => reshapes(later) && !later.facts.setting) &&
    (run.tables.some(
      ({ name, connector }) => name === sink && connectorTraits(connector).storage === 'nowhere',
    ) ||
      run.notices.some(({ table, real }) => table === sink && real));

  /** Whether each row of this write is in a result that stands for the write. */
  function isAccountedFor(statement: CallStatement, index: number, opened: number): boolean {
    const inserts = countInserts(statement);
    // Only a script that mentions it has this column.
    if (codeTokens(statement.text).some((token) => tokenValue(token) === '$rowtime')) return false;
    // A query that makes a table may not give the table's metadata columns.
    if (inserts === 0) return opened === 1 && !statement.facts.definition?.metadata;
    if (inserts > 1 && overwrites(statement)) return false;
    const first = done.findIndex(({ facts }) => facts.kind === 'write');
    return opened === inserts || !done.slice(first, index + 1).some(reshapes);
  }

  const callMode = asked ?? session.mode ?? 'streaming';
  const asStatements: KnownStatement[] = [];
  const asRows: KnownStep[] = [];
  // A write that was not kept may have added rows to the result of one that was.
  let exact = !statements
    .slice(done.length)
    .some((each) => each.facts.kind === 'write' && resultsOpenedBy(each, run).length === 0);
  let [mode, sessionMode] = [callMode, session.mode];

  for (const [index, statement] of done.entries()) {
    const { text, facts } = statement;
    const { kind, setting } = facts;
    if (setting && (setting.key ?? RUNTIME_MODE) === RUNTIME_MODE) {
      sessionMode = (['batch', 'streaming'] as const).find(
        (each) => each === setting.value?.toLowerCase(),
      );
      mode = sessionMode ?? callMode;
      if (setting.key !== null) continue;
    }
    if (kind === 'definition' || kind === 'setting') {
      // TRUNCATE and ANALYZE name a table without defining it, and only batch mode takes them.
      const inBatch = !facts.definition && named(facts, 'changes', 'alters').length > 0;
      asStatements.push({ sql: text, mode: inBatch ? mode : null, facts });
      asRows.push({ sql: text, mode: inBatch ? mode : null, facts });
    }
    if (kind !== 'write') continue;

    const results = resultsOpenedBy(statement, run);
    const stored = results.filter((result) => !keepsNoRows(result, index));
    const creates = facts.definition !== null;
    const leavesNothing = stored.length === 0 && results.length === countInserts(statement);
    const changesRows = named(facts, 'changes').length > 0;
    if (creates || changesRows || !leavesNothing) asStatements.push({ sql: text, mode, facts });
    exact &&= isAccountedFor(statement, index, results.length);
    if (creates && results[0]) asRows.push(...emptyCreation(statement, results[0]));
    for (const result of stored) {
      const rows = writtenRows(result, zones);
      const path = pathOf(result, statement);
      if (!rows || !path) {
        exact = false;
        continue;
      }
      asRows.push({ path, overwrite: overwrites(statement), columns: result.columns, rows });
    }
  }
  return { asRows: exact ? asRows : undefined, asStatements, mode: sessionMode };
}
