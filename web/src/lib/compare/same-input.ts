import { hasOwnInput, type Fiddle } from '@streamfiddle/core/fiddles';
import type { JobState, RunState, TraceState } from '@streamfiddle/core/runs';
import { connectorTraits, type Table } from '@streamfiddle/core/tables';
import { endsAllInput, type Step } from '@streamfiddle/core/trace';
import { optionValue } from '@streamfiddle/sql';
import { dataWithSentRows } from '$lib/data/sent-rows';
import { declarationsOf } from '$lib/language/known-tables';
import { jobOf } from '$lib/results/ran-mode';
import type { Variant } from './variants';

/** What a variant must be given to read what a run has read. */
export interface SameInput {
  data: Fiddle['data'];
  /** The run's input had not ended, so it may be holding rows back. */
  open: boolean;
  /** How many of the result's changes these rows account for. */
  changes: number;
}

export interface Obstacle {
  reason: string;
}

const FREEZE = 'Give it fixed rows in the Data tab, and run again.';

const isKeptAsData = ({ event }: Step): boolean => event === 'row' || event === 'clock';

function tablesOf(job: JobState | undefined, use: 'reads' | 'writes'): string[] {
  const operators = job?.operators ?? [];
  return operators.flatMap(({ id, table }) => {
    const writes = !operators.some(({ inputs }) => inputs.includes(id));
    return table !== null && writes === (use === 'writes') ? [table] : [];
  });
}

/** The tables that a result is made from, also by way of the tables that other jobs write. */
function tablesBehind(run: RunState, result: number): Set<string> {
  const names = new Set(tablesOf(jobOf(run, result), 'reads'));
  // A set visits what is added while it is walked.
  for (const name of names) {
    const writers = run.jobs.filter((job) => tablesOf(job, 'writes').includes(name));
    for (const read of writers.flatMap((job) => tablesOf(job, 'reads'))) names.add(read);
  }
  return names;
}

/** Only a generator of sequences gives the same rows twice. */
function isRandom({ name, connector, columns }: Table, fiddle: Fiddle): boolean {
  if (connectorTraits(connector).storage !== 'generator' || hasOwnInput(fiddle, name)) {
    return false;
  }
  const declaration = declarationsOf(fiddle).findLast((each) => each.name === name);
  return columns.some(
    (column) =>
      column.origin === 'physical' &&
      (!declaration || optionValue(declaration, `fields.${column.name}.kind`) !== 'sequence'),
  );
}

/** A trace lists only so many steps, so it may lack rows that the job has read. */
function hasEveryRow(run: RunState, trace: TraceState, table: string): boolean {
  const read = run.jobs[trace.job]?.progress?.inputs.find((input) => input.table === table);
  const traced = trace.steps.filter((step) => step.event === 'row' && step.table === table);
  // The row that was on its way when the run was stopped has no step.
  return read !== undefined && traced.length > 0 && read.rows - traced.length <= 1;
}

/** The input with which a variant of `fiddle` reads what the run has read, or why there is none. */
export function sameInput(
  run: RunState,
  fiddle: Fiddle,
  result: number,
  varied: Variant['varies'],
): SameInput | Obstacle {
  const behind = tablesBehind(run, result);
  const tables = run.tables.filter(({ name }) => behind.has(name));
  const noticed = (mark: 'real' | 'generated'): Table[] =>
    tables.filter(({ name }) => run.notices.some((each) => each[mark] && each.table === name));

  const [real] = noticed('real');
  if (real)
    return {
      reason: `The table ${real.name} is a real topic, whose records may have changed. ${FREEZE}`,
    };
  const random = tables.find((table) => isRandom(table, fiddle));
  if (random)
    return { reason: `The table ${random.name} gives each run other random rows. ${FREEZE}` };

  // A stand-in makes its rows up from the SQL's intervals, and a topic's never stop coming.
  const madeUp = noticed('generated')
    .filter(({ connector }) => varied === 'delay' || connectorTraits(connector).storage === 'topic')
    .map(({ name }) => name);
  const { trace } = run;
  if (madeUp.length > 0 && !run.ended) {
    return {
      reason: `Rows are still being made up for ${madeUp.join(' and ')}. Stop the run to compare those so far.`,
    };
  }
  const untraced = madeUp.find(
    (name) => trace?.result !== result || !hasEveryRow(run, trace, name),
  );
  if (untraced) {
    return {
      reason: `The rows of ${untraced} are made up, and a variant would get others. ${FREEZE}`,
    };
  }

  const steps = trace?.steps ?? [];
  const sent = steps.filter(
    (step) => step.sent && (step.event === 'clock' || behind.has(step.table ?? '')),
  );
  if (varied === 'delay' && sent.some(({ event }) => event === 'watermark')) {
    return {
      reason: 'A watermark was sent to this run, which leaves no delay to vary. Run it again.',
    };
  }
  const messaged = sent.find(
    ({ event, table }) => event === 'row' && Object.hasOwn(fiddle.messages ?? {}, table ?? ''),
  );
  if (messaged) {
    return {
      reason: `Events were sent to ${messaged.table ?? ''}, and they reached this run only. Add them to its messages, and run again.`,
    };
  }
  const ended = run.status === 'finished' || steps.some(endsAllInput);
  const open = !ended && (madeUp.length > 0 || (fiddle.keepOpen && trace !== null));
  if (!trace || (madeUp.length === 0 && !sent.some(isKeptAsData))) {
    return { data: fiddle.data, open, changes: Infinity };
  }
  const rows = steps
    .filter(isKeptAsData)
    .map((step) => (madeUp.includes(step.table ?? '') ? { ...step, sent: true } : step));
  const written = run.jobs.flatMap((job) => tablesOf(job, 'writes'));
  const source = { trace: { ...trace, steps: rows }, ranData: fiddle.data, written, keptSteps: 0 };
  const { data, leftOut } = dataWithSentRows(source, fiddle.data);
  if (leftOut.length > 0) {
    return {
      reason:
        'Events were sent to a table that an INSERT fills, and they reached this run only. Add them to the INSERT, and run again.',
    };
  }
  const accounted = madeUp.length > 0 && !ended ? steps.at(-1)?.rowsAfter : undefined;
  return { data: { ...fiddle.data, ...data }, open, changes: accounted ?? Infinity };
}
