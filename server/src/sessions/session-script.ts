import type { Fiddle, Mode } from '@streamfiddle/core/fiddles';
import type { Limits } from '@streamfiddle/core/limits';
import type { Column } from '@streamfiddle/core/tables';
import type { KeptRows, Session, SessionStep } from '@streamfiddle/db/sessions';
import {
  codeTokens,
  dottedName,
  isWord,
  matchesAt,
  quoteIdentifier,
  tableName,
  tokenValue,
  type Token,
} from '@streamfiddle/sql';
import { writeCsv } from '@streamfiddle/table-data/cells';
import { isDeepStrictEqual } from 'node:util';
import { kindOf, readSetting } from './statements';

export const RUNTIME_MODE = 'execution.runtime-mode';
const TIME_ATTRIBUTE = / \*\w+\*/g;
/** The type of an empty literal, which Flink gives but cannot declare. */
const EMPTY_TYPE = /\b(?:VAR)?(CHAR|BINARY)\(0\)/g;

type Replay = Pick<Fiddle, 'schema' | 'data'>;

export function columnList(columns: Column[]): string {
  const declarable = (type: string): string =>
    type.replace(TIME_ATTRIBUTE, '').replace(EMPTY_TYPE, 'VAR$1(1)');
  return columns.map(({ name, type }) => `${quoteIdentifier(name)} ${declarable(type)}`).join(', ');
}

function tokensOf(step: SessionStep): Token[] {
  return 'sql' in step ? codeTokens(step.sql) : [];
}

function declares(tokens: Token[], object: 'TABLE' | 'VIEW'): boolean {
  return tokens.slice(1, 5).some((token) => isWord(token, object));
}

/** The kept rows of a table that nothing since has read, reshaped or given another time zone. */
function undisturbedRows(steps: SessionStep[], path: KeptRows['path']): KeptRows[] {
  const barrier = steps.findLastIndex((step) => {
    const tokens = tokensOf(step);
    const setting = readSetting(tokens);
    if (setting) return setting.key?.endsWith('time-zone') ?? true;
    const mentions = tokens.some((token) => tokenValue(token) === path[1]);
    return kindOf(tokens) === 'write' || (mentions && declares(tokens, 'TABLE'));
  });
  return steps
    .slice(barrier + 1)
    .filter((step): step is KeptRows => 'path' in step && isDeepStrictEqual(step.path, path));
}

function droppedTable(steps: SessionStep[], tokens: Token[]): KeptRows['path'] | undefined {
  if (!matchesAt(tokens, 0, 'DROP', 'TABLE')) return undefined;
  const use = steps
    .map(tokensOf)
    .findLast(([first, second]) => isWord(first, 'USE') && !isWord(second, 'CATALOG', 'MODULES'));
  const name = dottedName(tokens, matchesAt(tokens, 2, 'IF', 'EXISTS') ? 4 : 2);
  const [database, table] = [name.at(-3) ?? use?.at(-1), name.at(-1)];
  return table && [database ? tokenValue(database) : 'default_database', tokenValue(table)];
}

function withStep(steps: SessionStep[], step: SessionStep): SessionStep[] {
  const without = (gone: SessionStep[]): SessionStep[] =>
    steps.filter((each) => !gone.includes(each));
  if ('sql' in step) {
    const dropped = droppedTable(steps, tokensOf(step));
    return [...without(dropped ? undisturbedRows(steps, dropped) : []), step];
  }
  const earlier = undisturbedRows(steps, step.path);
  // To overwrite a partitioned table is to replace only the partitions that get rows.
  const overwritesAll = (): boolean =>
    !steps.flatMap(tokensOf).some((token) => isWord(token, 'PARTITIONED'));
  if (step.overwrite) return [...without(overwritesAll() ? earlier : []), step];
  const last = earlier.at(-1);
  if (!last || !isDeepStrictEqual(last.columns, step.columns)) return [...steps, step];
  if (last.overwrite && !overwritesAll()) return [...steps, step];
  return steps.with(steps.indexOf(last), { ...last, rows: [...last.rows, ...step.rows] });
}

/** Gathers a table's rows into one step where it can, since each step costs a call one job. */
export function withSteps(steps: SessionStep[], added: SessionStep[]): SessionStep[] {
  return added.reduce(withStep, steps);
}

/** Every name but those of the tables that are inserted into. */
function namesUsed(tokens: Token[]): string[] {
  const targets = new Set(
    tokens.flatMap((_, index) =>
      matchesAt(tokens, index, 'INSERT', 'INTO') ? dottedName(tokens, index + 2) : [],
    ),
  );
  return tokens.filter((token) => !targets.has(token)).map(tokenValue);
}

function loadingStatements({ path, overwrite, columns }: KeptRows, name: string): string[] {
  const staged = [path[0], name].map(quoteIdentifier).join('.');
  const target = path.map(quoteIdentifier).join('.');
  const names = columns.map((column) => quoteIdentifier(column.name)).join(', ');
  const numbered = columns.map(({ type }, index) => ({
    name: `c${index}`,
    type,
  }));
  return [
    `CREATE TEMPORARY TABLE ${staged} (${columnList(numbered)})`,
    `INSERT ${overwrite ? 'OVERWRITE' : 'INTO'} ${target} (${names}) SELECT * FROM ${staged}`,
    `DROP TEMPORARY TABLE ${staged}`,
  ];
}

function build(steps: SessionStep[], finalMode: Mode | undefined): Replay & { count: number } {
  const script: string[] = [];
  const data: Replay['data'] = {};
  const switchTo = (mode: Mode): string => `SET '${RUNTIME_MODE}' = '${mode}'`;
  for (const [index, step] of steps.entries()) {
    if ('sql' in step) {
      script.push(...(step.mode === null ? [] : [switchTo(step.mode)]), step.sql);
    } else {
      const staged = `streamfiddle_session_rows_${index}`;
      const header = step.columns.map((_, column) => `c${column}`);
      data[tableName([step.path[0], staged])] = writeCsv(header, step.rows);
      script.push(switchTo('batch'), ...loadingStatements(step, staged));
    }
  }
  script.push(finalMode ? switchTo(finalMode) : `RESET '${RUNTIME_MODE}'`);
  return { schema: script.map((sql) => `${sql}\n;\n`).join(''), data, count: script.length };
}

/** What rebuilds a session for this SQL. It leaves out the rows of tables that nothing can read. */
export function replay(session: Session, sql: string, mode: Mode): Replay {
  const readers = session.statements
    .map(tokensOf)
    .filter(
      (tokens) =>
        kindOf(tokens) === 'write' || declares(tokens, 'VIEW') || isWord(tokens[0], 'ALTER'),
    );
  const names = new Set([codeTokens(sql), ...readers].flatMap(namesUsed));
  const needed = session.statements.filter((step) => 'sql' in step || names.has(step.path[1]));
  const { schema, data } = build(needed, mode === session.mode ? mode : undefined);
  return { schema, data };
}

/** Whether a call that reads every table of the session would be within a run's limits. */
export function fitsInRun({ statements }: Session, limits: Limits): boolean {
  const { schema, data, count } = build(statements, 'streaming');
  const bytes = Object.values(data).reduce((sum, csv) => sum + Buffer.byteLength(csv), 0);
  const rows = statements.reduce((sum, step) => sum + ('rows' in step ? step.rows.length : 0), 0);
  return (
    schema.length <= limits.panelCharacters &&
    count < limits.statements &&
    bytes <= limits.tableDataBytes &&
    rows <= limits.changelogRows
  );
}
