import { named, type StatementFacts } from '@streamfiddle/core/validation';
import type { Fiddle, Mode } from '@streamfiddle/core/fiddles';
import type { Limits } from '@streamfiddle/core/limits';
import type { KeptRows, SqlSession, SessionStep } from '@streamfiddle/db/sessions';
import { quoteIdentifier, tableName } from '@streamfiddle/sql';
import { writeCsv } from '@streamfiddle/table-data/cells';
import { isDeepStrictEqual } from 'node:util';
import { columnList } from './column-list';
import type { KnownCall, KnownStep } from './statements';

export const RUNTIME_MODE = 'execution.runtime-mode';

type Replay = Pick<Fiddle, 'schema' | 'data'>;

function factsOf(steps: KnownStep[]): StatementFacts[] {
  return steps.flatMap((step) => ('sql' in step ? step.facts : []));
}

/** Whether it may read the table's rows, reshape them or give them another time zone. */
function disturbs(
  { kind, setting, names, definition }: StatementFacts,
  table: string | undefined,
): boolean {
  if (setting) return setting.key?.endsWith('time-zone') ?? true;
  const changesTables = definition?.view === false || names.some(({ role }) => role === 'changes');
  return kind === 'write' || (changesTables && names.some(({ path }) => path.at(-1) === table));
}

/** The kept rows of a table that nothing since has disturbed. */
function undisturbedRows(steps: KnownStep[], path: string[]): KeptRows[] {
  const barrier = steps.findLastIndex((step) => 'sql' in step && disturbs(step.facts, path.at(-1)));
  return steps
    .slice(barrier + 1)
    .filter((step): step is KeptRows => 'path' in step && isDeepStrictEqual(step.path, path));
}

function withStep(steps: KnownStep[], step: KnownStep): KnownStep[] {
  const without = (gone: KnownStep[]): KnownStep[] => steps.filter((each) => !gone.includes(each));
  if ('sql' in step) {
    const [dropped] = step.facts.definition?.temporary ? [] : named(step.facts, 'drops');
    return [
      ...without(dropped?.kind === 'table' ? undisturbedRows(steps, dropped.path) : []),
      step,
    ];
  }
  const earlier = undisturbedRows(steps, step.path);
  // To overwrite a partitioned table is to replace only the partitions that get rows.
  const overwritesAll = (): boolean =>
    !factsOf(steps).some(({ definition }) => definition?.partitioned);
  if (step.overwrite) return [...without(overwritesAll() ? earlier : []), step];
  const last = earlier.at(-1);
  if (!last || !isDeepStrictEqual(last.columns, step.columns)) return [...steps, step];
  if (last.overwrite && !overwritesAll()) return [...steps, step];
  return steps.with(steps.indexOf(last), { ...last, rows: [...last.rows, ...step.rows] });
}

/** Gathers a table's rows into one step where it can, since each step costs a call one job. */
export function withSteps(steps: KnownStep[], added: KnownStep[]): KnownStep[] {
  return added.reduce(withStep, steps);
}

/** A table's name in SQL, whichever catalog is in use. */
function inAnyCatalog(path: string[]): string {
  return ['default_catalog', ...path].slice(-3).map(quoteIdentifier).join('.');
}

function loadingStatements({ path, overwrite, columns }: KeptRows, name: string): string[] {
  const staged = inAnyCatalog(path.with(-1, name));
  const target = inAnyCatalog(path);
  const names = columns.map((column) => quoteIdentifier(column.name)).join(', ');
  const numbered = columns.map((column, index) => ({ ...column, name: `c${index}` }));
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
      data[tableName(step.path.with(-1, staged))] = writeCsv(header, step.rows);
      script.push(switchTo('batch'), ...loadingStatements(step, staged));
    }
  }
  script.push(finalMode ? switchTo(finalMode) : `RESET '${RUNTIME_MODE}'`);
  return { schema: script.map((sql) => `${sql}\n;\n`).join(''), data, count: script.length };
}

/** What rebuilds a session for this SQL. It leaves out the rows of tables that nothing can read. */
export function replay(
  session: Pick<SqlSession, 'mode'>,
  { steps, statements }: KnownCall,
  mode: Mode,
): Replay {
  const script = [...factsOf(steps), ...statements.map(({ facts }) => facts)];
  const used = script.flatMap((facts) => named(facts, 'reads', 'changes', 'alters'));
  const names = new Set(used.map(({ path }) => path.at(-1)));
  // Two tables with connectors may be on one topic or path, where each has the other's rows.
  const outside = script
    .filter(({ definition }) => definition?.connector ?? definition?.like)
    .flatMap((facts) => named(facts, 'creates', 'replaces').map(({ path }) => path.at(-1)));
  if (outside.some((name) => names.has(name))) for (const name of outside) names.add(name);
  const needed = steps.filter((step) => 'sql' in step || names.has(step.path.at(-1)));
  const { schema, data } = build(needed, mode === session.mode ? mode : undefined);
  return { schema, data };
}

/** Whether a call that reads every table of the session would be within a run's limits. */
export function fitsInRun({ statements }: SqlSession, limits: Limits): boolean {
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
