import type { TraceState } from '@streamfiddle/core/runs';
import type { Cell } from '@streamfiddle/core/tables';
import type { Step, TraceInput } from '@streamfiddle/core/trace';
import {
  counted,
  findName,
  isWaitKind,
  readCell,
  readCsv,
  typeOf,
  WAIT_KIND,
  writeCsv,
} from '@streamfiddle/table-data/cells';
import type { CsvSheet } from '@streamfiddle/table-data/cells';

type TableData = Record<string, string>;

export interface SentRowsSource {
  /** The tables that have messages, which rows would replace. */
  withMessages?: string[];
  trace: TraceState;
  /** The table data that the run read. */
  ranData: TableData;
  /** The tables that the script inserts into. */
  written: readonly string[];
  /** How many steps an earlier keeping covered. What was deleted of those stays deleted. */
  keptSteps: number;
}

export interface KeptRows {
  /** The tables that change. */
  data: TableData;
  rowCount: number;
  /** A sentence for each kind of input that table data cannot replay. */
  leftOut: string[];
}

/** A row, or time passing, which table data holds as a row of its own. */
interface RowStep extends Step {
  index: number;
  order: number;
}

const controlPlace = (header: string[], control: string): number =>
  header.findIndex((name) => name.trim().toLowerCase() === control);
const isWait = ({ event }: Step): boolean => event === 'clock';
const retracts = (kind: Cell | undefined): boolean => kind?.trim().startsWith('-') ?? false;

/** For each row of the data, the step that has its values, if any. Each step is given once. */
function matchSteps(
  { header, rows }: CsvSheet,
  input: TraceInput,
  steps: RowStep[],
): (RowStep | undefined)[] {
  const shared = input.columns
    .map((column, at) => ({ at, type: typeOf(column), place: findName(header, column.name) }))
    .filter(({ place }) => place !== -1);
  const keyOf = (
    kind: Cell | undefined,
    cellAt: (column: (typeof shared)[number]) => Cell | undefined,
  ): string =>
    JSON.stringify([
      retracts(kind),
      shared.map((column) => readCell(cellAt(column) ?? null, column.type)),
    ]);
  const waiting = new Map<string, RowStep[]>();
  for (const step of steps) {
    const key = isWait(step)
      ? String(step.advanceMs)
      : keyOf(step.kind, ({ at }) => step.values?.[at]);
    waiting.set(key, [...(waiting.get(key) ?? []), step]);
  }
  const kind = controlPlace(header, '_kind');
  const wait = controlPlace(header, '_wait');
  return rows.map((cells) => {
    const key = isWaitKind(cells[kind])
      ? String(Number(cells[wait]))
      : keyOf(cells[kind], ({ place }) => cells[place]);
    return waiting.get(key)?.shift();
  });
}

/** The kind that a row has in table data with no `_kind` column. */
function hasImpliedKind(input: TraceInput, step: Step, earlier: Step[]): boolean {
  const places = input.primaryKey.map((key) => input.columns.findIndex(({ name }) => name === key));
  const repeats =
    places.length > 0 &&
    earlier.some((row) => places.every((at) => row.values?.[at] === step.values?.[at]));
  return step.kind === '+I' || (repeats && step.kind === '+U');
}

interface Addition {
  input: TraceInput;
  sheet: CsvSheet;
  matched: (RowStep | undefined)[];
  added: RowStep[];
}

/** `orderOf` is null where the order across tables does not matter. */
function extendedCsv(
  { input, sheet, matched, added }: Addition,
  burstWait: string,
  orderOf: ((step: RowStep) => Cell) | null,
): string {
  const known = [...matched.filter((step) => step !== undefined), ...added];
  const earlier = (step: RowStep): Step[] => known.filter(({ index }) => index < step.index);
  const columns = [
    ...input.columns.map(({ name }, at) => ({
      name,
      place: findName(sheet.header, name),
      needed:
        sheet.header.length === 0 || added.some(({ values }) => values && values[at] !== null),
      cell: (step: RowStep) => step.values?.[at] ?? null,
    })),
    ...[
      {
        name: '_kind',
        needed: !added.every((step) => hasImpliedKind(input, step, earlier(step))),
        cell: (step: RowStep) => (isWait(step) ? WAIT_KIND : step.kind),
      },
      {
        name: '_partition',
        needed: added.some(({ partition }) => partition !== null),
        cell: (step: RowStep) => step.partition,
      },
      {
        name: '_wait',
        // A sent row is a burst of its own, which any wait before it keeps so.
        needed: added.some((step) => isWait(step) || (input.periodic && step.sent)),
        cell(step: RowStep): Cell {
          if (isWait(step)) return String(step.advanceMs);
          return input.periodic && step.sent ? burstWait : null;
        },
      },
      { name: '_order', needed: orderOf !== null, cell: orderOf ?? (() => null) },
    ].map((control) => ({ ...control, place: controlPlace(sheet.header, control.name) })),
  ];
  const fresh = columns.filter(({ place, needed }) => place === -1 && needed);
  const all = [...sheet.header.map((_, at) => columns.find(({ place }) => place === at)), ...fresh];
  const before = sheet.rows.map((cells, row) => {
    const step = matched[row];
    return [...cells, ...fresh.map(({ cell }) => (step ? cell(step) : null))];
  });
  return writeCsv(
    [...sheet.header, ...fresh.map(({ name }) => name)],
    [...before, ...added.map((step) => all.map((column) => column?.cell(step) ?? null))],
  );
}

/** The highest `_order` in the data; null if it has no such column. */
function lastOrder(sheets: CsvSheet[]): number | null {
  const ordered = sheets.filter(({ header }) => controlPlace(header, '_order') !== -1);
  const orders = ordered.flatMap(({ header, rows }) => {
    const place = controlPlace(header, '_order');
    return rows.map((cells) => Math.ceil(Number(cells[place])) || 0);
  });
  return ordered.length === 0 ? null : orders.reduce((a, b) => Math.max(a, b), 0);
}

/**
 * Adds the rows that were sent into a run to the table data as it is now, so that every edit made
 * meanwhile stands. A table that generated its rows keeps those too, since data takes their place.
 */
export function dataWithSentRows(
  { trace, ranData, written, keptSteps, withMessages = [] }: SentRowsSource,
  data: TableData,
): KeptRows {
  // Time that passed before a row of the data is in that row's `_wait` already.
  const lastOwnRow = trace.steps.findLastIndex(({ event, sent }) => event === 'row' && !sent);
  const steps = trace.steps
    .map((step, index) => ({ ...step, index }))
    .filter(
      (step) => step.event === 'row' || (isWait(step) && (step.sent || step.index > lastOwnRow)),
    )
    .map((step, at) => ({ ...step, order: at + 1 }));
  const names = Object.keys(data);
  const leftOut: string[] = [];

  const sheets = trace.inputs.map((input) => {
    const name = names[findName(names, input.table)] ?? input.table;
    const sheet = readCsv(data[name] ?? '');
    const obstacle = written.includes(input.table)
      ? 'an INSERT fills it, and table data would arrive before that. Add to the INSERT instead'
      : findName(withMessages, input.table) !== -1
        ? 'it reads messages. Add the message in the Data tab instead'
        : sheet.problem && 'its data has a broken quotation';
    return { input, name, sheet, obstacle };
  });
  const free = sheets.filter(({ obstacle }) => !obstacle);
  const keepsWaits = free.find(({ name }) => name in data) ?? free[0];
  if (!keepsWaits && steps.some((step) => isWait(step) && step.sent && step.index >= keptSteps)) {
    leftOut.push('Left out the time that passed: no table here reads table data.');
  }

  const tables = sheets.map(({ input, name, sheet, obstacle }) => {
    const own = steps.filter((step) =>
      isWait(step) ? !step.sent || input === keepsWaits?.input : step.table === input.table,
    );
    const edited = data[name] !== ranData[name];
    const matched = matchSteps(
      sheet,
      input,
      own.filter(({ sent }) => edited || !sent),
    );
    const present = new Set(matched);
    const sent = own.filter((step) => step.sent && step.index >= keptSteps && !present.has(step));
    const generated = sent.length > 0 && !edited && data[name] === undefined;
    if (obstacle && sent.length > 0) {
      leftOut.push(`Left out ${counted(sent.length, 'row')} sent to ${name}: ${obstacle}.`);
    }
    const added = obstacle
      ? []
      : generated
        ? own.filter((step) => !step.sent && !isWait(step)).concat(sent)
        : sent;
    return { name, input, sheet, matched, added: added.sort((a, b) => a.index - b.index) };
  });

  const watermarks = trace.steps
    .slice(keptSteps)
    .filter(({ event, sent }) => sent && event === 'watermark').length;
  if (watermarks > 0) {
    leftOut.push(
      `Left out ${counted(watermarks, 'sent watermark')}: table data holds only rows. A row with a later time moves the watermark too.`,
    );
  }

  const rowCount = tables.reduce((sum, { added }) => sum + added.length, 0);
  const last = lastOrder(tables.map(({ sheet }) => sheet));
  const ordered = tables.length > 1;
  // The first `_order` numbers the rows of every table. After that, new rows only follow them.
  const numbersAll = ordered && last === null && rowCount > 0;
  const changed = tables.filter(
    ({ added, matched, input }) =>
      added.length > 0 || (numbersAll && matched.some(Boolean) && !written.includes(input.table)),
  );
  // The wait that ends a burst moves a manual clock too, so there it is the least there can be.
  const burstWait = trace.clock === 'manual' ? '1' : '1000';
  const entries = changed.map((table): [string, string] => {
    const orderOf = (step: RowStep): Cell =>
      last === null || table.added.includes(step) ? String((last ?? 0) + step.order) : null;
    return [table.name, extendedCsv(table, burstWait, ordered || last !== null ? orderOf : null)];
  });
  return { data: Object.fromEntries(entries), rowCount, leftOut };
}
