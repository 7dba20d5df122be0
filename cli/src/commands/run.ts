import type { Clock, Flink, Watermarks } from '@streamfiddle/core/fiddles';
import { RunState, type StopReason } from '@streamfiddle/core/runs';
import { withAnyClient } from '../running/any-client';
import { failureText } from '../running/failure-text';
import type { Format } from '../running/formats';
import { readDataFiles, readScript } from '../running/input-files';
import { readMessageFiles, type EnvelopeFlag } from '../running/message-files';
import { ResultPrinter } from '../running/result-printer';
import type { RunClient } from '../running/server-client';
import { importFiles, type ReadingFlags } from '../running/table-files';
import { printable } from '../running/text-grid';
import { awaitVersion, versionThatRuns } from '../running/versions';
import type { Settings } from '../settings/settings';
import { INTERRUPTED } from '../stack/any-server';
import { aborted } from '../terminal/interruption';
import { messageOf, Problem } from '../terminal/problem';
import { printProgress } from '../terminal/progress';

export interface RunOptions extends ReadingFlags {
  schema?: string;
  data: string[];
  messages: string[];
  envelope?: EnvelopeFlag;
  watermarks: Watermarks;
  clock: Clock;
  strict?: boolean;
  mode: string;
  flink: Flink;
  format: Format;
  url?: string;
  jar?: string[];
}

const FAILED = 1;
const CUT_SHORT = 2;
/** A short run is printed in one piece, with its columns aligned over all rows. */
const PRINT_EVERY_MS = 250;
const EXPLAIN_SILENCE_AFTER_MS = 5000;

const STOPPED: Record<StopReason, string> = {
  user: 'The run was stopped.',
  rows: "The run reached the server's limit on rows.",
  bytes: "The run reached the server's limit on the size of a changelog.",
  time: "The run reached the server's time limit.",
  unwatched: 'The run was stopped because nobody was reading it.',
  shutdown: 'The run was stopped because its worker shut down.',
};

function note(message: string): void {
  printProgress(printable(message));
}

export async function run(file: string, options: RunOptions, settings: Settings): Promise<number> {
  const { format, watermarks, clock, strict } = options;
  const mode = options.mode.toLowerCase();
  if (mode !== 'streaming' && mode !== 'batch') {
    throw new Problem(`--mode takes streaming or batch, not "${options.mode}".`);
  }
  const query = await readScript(file);
  const schema = options.schema === undefined ? undefined : await readScript(options.schema);
  const dataFiles = await readDataFiles(options.data);
  const messages = await readMessageFiles(options, dataFiles, note);

  return withAnyClient(settings, options, async (client, interrupted) => {
    const fiddle = { schema: schema?.text, query: query.text, mode, flink: options.flink };
    if (!(await awaitVersion(client, options.flink, note, interrupted))) return INTERRUPTED;
    const data = Object.fromEntries(dataFiles.map(({ table }) => [table, '']));
    const tables = dataFiles.length > 0 ? (await client.check({ ...fiddle, data })).tables : [];
    const request = {
      ...fiddle,
      ...messages,
      watermarks,
      clock,
      strict,
      data: await importFiles(client, dataFiles, tables, options, note),
    };
    const ticket = await client.startRun(request);

    // A reader that has seen enough, as `head` has, ends the run too.
    const pipe = new AbortController();
    process.stdout.on('error', () => pipe.abort());
    aborted(AbortSignal.any([interrupted, pipe.signal]))
      .then(() => client.stopRun(ticket))
      .catch((error: unknown) => note(`Could not stop the run. ${messageOf(error)}`));

    const state = await follow(client, ticket.id, format);
    if (state.error) {
      console.error(failureText(state.error, { query, schema }));
      const runsOn = await versionThatRuns(client, request, state.error);
      if (runsOn) console.error(`This statement runs on Flink ${runsOn}: add --flink ${runsOn}.`);
      return FAILED;
    }
    if (pipe.signal.aborted || state.stopReason === null) return 0;
    note(STOPPED[state.stopReason]);
    return interrupted.aborted ? INTERRUPTED : CUT_SHORT;
  });
}

async function follow(client: RunClient, id: string, format: Format): Promise<RunState> {
  const state = new RunState();
  let printer = new ResultPrinter(format);
  const print = (): void => void process.stdout.write(printer.print(state));
  const printing = setInterval(print, PRINT_EVERY_MS);
  const silence = setTimeout(() => {
    print();
    if (!printer.holdsRows(state)) return;
    note(
      'Rows that may still change are printed when the run ends. --format changelog shows them now.',
    );
  }, EXPLAIN_SILENCE_AFTER_MS);

  try {
    for await (const events of client.events(id)) {
      for (const event of events) {
        state.apply(event);
        if (event.type === 'notice') note(event.notice.message);
        if (event.type === 'queued' && event.place > 1) note(`Place ${event.place} in the queue`);
        if (event.type === 'restarted') {
          note(`${event.message} Disregard any rows above.`);
          printer = new ResultPrinter(format);
        }
      }
    }
  } finally {
    clearInterval(printing);
    clearTimeout(silence);
  }
  print();
  return state;
}
