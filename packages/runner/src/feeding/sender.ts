import type { InputRow } from '@streamfiddle/core/tables';
import { CLOCK_END, parseEventTime, type RunInput, type Step } from '@streamfiddle/core/trace';
import { FlinkError } from '@streamfiddle/flink-pool';
import { readRowValues, TableDataError } from '@streamfiddle/table-data/cells';
import { InputRefusal } from '../executor';
import type { RunJob } from '../jobs/run-job';
import type { RunTables } from '../tables/run-tables';
import { SOLE_PARTITION } from './input-clock';
import type { InputEvent, JobInput } from './job-input';

interface Reader {
  job: RunJob;
  input: JobInput;
}

/** Those that read the table last declared under this name, the latest job first. */
function readersOf(table: string, jobs: readonly RunJob[]): [Reader, ...Reader[]] {
  const open = jobs.flatMap((job) =>
    job.inputs.filter((input) => input.follows && !job.hasEnded).map((input) => ({ job, input })),
  );
  const [first, ...others] = open.filter(({ input }) => input.name === table).reverse();
  if (first) return [first, ...others.filter(({ input }) => input.log === first.input.log)];
  const names = [...new Set(open.map(({ input }) => input.name))].join(', ');
  throw new InputRefusal(
    'DATA_ERROR',
    `The running query has no input named ${table}. Its inputs are ${names}.`,
  );
}

function readValues(sent: Extract<RunInput, { values: unknown }>, { table }: JobInput): InputRow {
  const partition = sent.partition === undefined ? null : String(sent.partition);
  try {
    const values = readRowValues(sent.values, table);
    return { kind: sent.kind ?? '+I', values, partition, order: null };
  } catch (error) {
    if (!(error instanceof TableDataError)) throw error;
    throw new InputRefusal('DATA_ERROR', `${error.column ?? 'The row'}: ${error.cause}.`);
  }
}

/** An envelope names a partition whether or not the table has any. */
async function readMessage(
  { message, envelope }: Extract<RunInput, { message: string }>,
  input: JobInput,
  tables: RunTables,
): Promise<InputRow[]> {
  const rows = await tables.messages.readSent(input.table, message, envelope);
  const isPartitioned = input.describe().partitions.length > 0;
  return isPartitioned ? rows : rows.map((row) => ({ ...row, partition: null }));
}

/** Refuses what would fail the job, so that a slip costs nobody their run. */
async function checkRow(
  row: InputRow,
  { job, input }: Reader,
  mayLackTime: boolean,
): Promise<void> {
  const { kind, values, partition } = row;
  const { table, kinds, partitions, timeColumn } = input.describe();
  if (!kinds.includes(kind)) {
    const remedy = "Give it a primary key, or 'changelog.mode' = 'retract', to send other changes.";
    throw new InputRefusal('DATA_ERROR', `${table} takes only ${kinds.join(', ')} rows. ${remedy}`);
  }
  if (partition !== null && !partitions.includes(partition)) {
    const known =
      partitions.length > 0
        ? `Its partitions are ${partitions.join(', ')}.`
        : 'Partitions come from a _partition column in its table data.';
    throw new InputRefusal('DATA_ERROR', `${table} has no partition ${partition}. ${known}`);
  }
  try {
    const [feed] = input.feeds;
    const [time] = feed
      ? await job.flink.times(feed.id, [{ kind, values, partition: SOLE_PARTITION }])
      : [];
    const stamped = input.table.columns.some(
      ({ name, origin }) => name === timeColumn && origin === 'metadata',
    );
    if (timeColumn !== null && time?.eventTime === null && !stamped && !mayLackTime) {
      throw new InputRefusal('DATA_ERROR', `The row has no event time: its ${timeColumn} is NULL.`);
    }
  } catch (error) {
    throw error instanceof FlinkError ? new InputRefusal('DATA_ERROR', error.message) : error;
  }
}

function readWatermark(text: string, input: JobInput): InputEvent {
  if (!input.table.watermark) {
    throw new InputRefusal(
      'DATA_ERROR',
      `${input.name} declares no WATERMARK, so it has none to move.`,
    );
  }
  const watermark = parseEventTime(text, input.timeZone);
  if (watermark === null) {
    throw new InputRefusal(
      'DATA_ERROR',
      `'${text}' is not a time such as 2024-01-01 10:00:00.000.`,
    );
  }
  return { type: 'watermark', input, watermark };
}

/** In script order, so that a job has the rows that earlier ones wrote meanwhile before it moves on. */
async function passTime(advanceMs: number, jobs: readonly RunJob[]): Promise<InputEvent> {
  const running = jobs.filter(({ hasEnded }) => !hasEnded);
  const clocks = running.flatMap(({ clock }) => clock ?? []);
  if (clocks[0]?.kind !== 'manual') {
    const follows = clocks[0] ? 'follows event time: send a later event' : 'is the real one';
    throw new InputRefusal(
      'DATA_ERROR',
      `This run's clock ${follows}. Only a manual clock can be moved by itself.`,
    );
  }
  for (const job of running) await job.feeder.caughtUp();
  if (clocks.some(({ now }) => now + advanceMs > CLOCK_END))
    throw new InputRefusal('DATA_ERROR', 'The clock cannot be moved past the year 9999.');
  const moves = running.flatMap(({ clock, feeder }) =>
    clock ? [{ feeder, until: clock.now + advanceMs }] : [],
  );
  for (const clock of clocks) clock.isSentTime = true;
  for (const { feeder, until } of moves) {
    feeder.add([{ type: 'clock', sent: true, until }]);
    await feeder.caughtUp();
  }
  const now = Math.max(...moves.map(({ until }) => until));
  return { type: 'clock', sent: true, timing: { now, advanceMs } };
}

/** Gives the event to the jobs that read its table. Returns it, or null for the end of input. */
async function deliver(
  sent: RunInput,
  jobs: readonly RunJob[],
  tables: RunTables,
): Promise<InputEvent | null> {
  if ('end' in sent) {
    tables.endInput();
    return null;
  }
  if ('advanceMs' in sent) return passTime(sent.advanceMs, jobs);
  const readers = readersOf(sent.table, jobs);
  const { input } = readers[0];
  if ('watermark' in sent) {
    for (const reader of readers)
      reader.job.feeder.add([readWatermark(sent.watermark, reader.input)]);
    return readWatermark(sent.watermark, input);
  }
  const isMessage = 'message' in sent;
  const rows = isMessage ? await readMessage(sent, input, tables) : [readValues(sent, input)];
  // A tombstone has nothing but its key.
  for (const row of rows) await checkRow(row, readers[0], isMessage && row.kind === '-D');
  for (const row of rows) input.send(row);
  const scanned = rows.map((row) => ({ ...row, partition: row.partition ?? SOLE_PARTITION }));
  return { type: 'row', input, sent: true, order: null, eventTime: null, scanned, lookedUp: [] };
}

/** Sends one event into a run whose input is open, and gives its step once every job is quiet. */
export async function sendInput(
  sent: RunInput,
  jobs: readonly RunJob[],
  tables: RunTables,
): Promise<Step> {
  // A run whose traced result reads no table still has to take events, and above all its end.
  const traced =
    jobs.find((job) => job.tracer !== null) ??
    jobs.findLast((job) => !job.hasEnded && job.inputs.some(({ follows }) => follows));
  const open = tables.everyLog.some((log) => log.isSuppliedBy('sender'));
  if (!traced || !open) {
    const message =
      'This run takes no input. Keep the input open, in streaming mode, on a table with table data or a stand-in.';
    throw new InputRefusal('INPUT_CLOSED', message);
  }
  const tracer = traced.tracer ?? (await traced.watchOneEvent());
  const stepsBefore = tracer.steps.length;
  const event = await deliver(sent, jobs, tables);
  // In script order, so that what one job writes has reached the next before that is awaited.
  for (const job of jobs) {
    await job.feeder.caughtUp();
    if (event === null && job.inputs.some(({ follows }) => follows) && !job.tracer)
      await job.flink.settle();
  }
  const steps = tracer.steps
    .slice(stepsBefore)
    .filter((step) =>
      event ? step.sent && step.table === (event.input?.name ?? null) : step.table === null,
    );
  // A message can hold several changes, each a step, and time can pass in several.
  const own = 'message' in sent || 'advanceMs' in sent ? steps.at(-1) : steps[0];
  // An event for a table further upstream makes its steps under the tables that it reaches.
  return own ?? tracer.describe(event, await traced.flink.settle());
}
