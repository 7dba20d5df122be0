import type { Fiddle } from '@streamfiddle/core/fiddles';
import { MESSAGES_PER_PAGE, type MessageReadings } from '@streamfiddle/core/messages';
import type { RunState } from '@streamfiddle/core/runs';
import type { Change } from '@streamfiddle/core/tables';
import type { Validation } from '@streamfiddle/core/validation';
import { givenTitle } from '@streamfiddle/sql';
import { publication } from '@streamfiddle/sql/secrets';
import { sqlName } from '@streamfiddle/table-data/cells';
import { bugReport, takeAwayScript } from '@streamfiddle/table-data/take-away';
import { sentInputs, writeTestFile } from '@streamfiddle/test-files/format';
import { api } from '$lib/api/client';
import { withoutRows } from '$lib/language/validation';
import { copyText } from '$lib/ui/clipboard';
import { download } from '$lib/ui/download';
import { count } from '$lib/ui/format';
import { toast } from '$lib/ui/toasts.svelte';
import type { Workspace } from '$lib/workspace/workspace.svelte';

// The ways to keep what a run has shown. Each throws an Error whose message is for the person.

function shownRun({ run, ranFiddle }: Workspace): { run: RunState; fiddle: Fiddle } {
  if (!run || !ranFiddle) throw new Error('Run the fiddle first.');
  return { run: run.state, fiddle: ranFiddle };
}

function fileStem({ results }: RunState): string {
  return sqlName(results.findLast(({ sink }) => sink !== null)?.sink ?? '') || 'fiddle';
}

/** A test that is saved from this run would fail for no fault of the SQL. */
function whyNoTest(run: RunState, { keepOpen }: Fiddle): string | null {
  const madeUp = run.notices.find(({ generated, real }) => generated ?? real)?.table;
  if (madeUp !== undefined)
    return `${madeUp} has no rows of its own. Give it some in the Data tab, and run again.`;
  if (run.selection) return 'Only a selection was run. Run the whole script first.';
  if (run.part) return `Only ${run.part} was run. Run the whole query first.`;
  if (run.error?.code === 'ENGINE_LOST') return 'This run was cut short. Run it again.';
  if (run.error || run.status === 'finished') return null;
  const rests =
    keepOpen && run.trace !== null && run.stopReason !== 'rows' && run.stopReason !== 'bytes';
  return rests ? null : 'This run has not come to its end, so its rows are not final.';
}

export function saveAsTest(workspace: Workspace): void {
  const { run, fiddle: ran } = shownRun(workspace);
  const refusal =
    whyNoTest(run, ran) ??
    (run.error || run.results.length > 0 ? null : 'This run has no result to expect.');
  if (refusal) throw new Error(refusal);
  const { fiddle, masked } = publication(ran);
  const name = `${fileStem(run)}.test.yaml`;
  const text = writeTestFile({
    name:
      workspace.note?.query === ran.query
        ? workspace.note.title
        : (givenTitle(fiddle) ?? `${fileStem(run)} gives these rows`),
    fiddle,
    run,
    sent: sentInputs(run, ran.keepOpen),
    asChangelog: (result) =>
      workspace.view.resultTab === 'changelog' && result === workspace.result,
  });
  download(name, text);
  const operators = run.jobs.flatMap((job) => job.operators);
  const byChance = operators.some(({ readsChance }) => readsChance);
  const byClock = (ran.clock ?? 'real') === 'real' && operators.some((it) => it.readsClock);
  const warnings = [
    ...(workspace.stale ? ['It holds the fiddle as it was run, without your later edits.'] : []),
    ...(byChance ? ['Its rows depend on chance, so it may not pass.'] : []),
    ...(byClock
      ? ['It goes by the real clock, so it may not pass; Time has clocks that repeat.']
      : []),
    ...(masked.length > 0 ? ['Its secrets are masked.'] : []),
  ];
  toast([`Saved ${name}. Run it with “streamfiddle test”.`, ...warnings].join(' '), {
    tone: byChance || byClock || workspace.stale ? 'warning' : undefined,
  });
}

async function rowsOfMessages(fiddle: Fiddle, table: string): Promise<Change[]> {
  const rows: Change[] = [];
  for (let from = 1; ;) {
    const { error, readings } = await api.post<MessageReadings>('/api/messages', {
      ...fiddle,
      data: {},
      table,
      from,
    });
    const failed = readings.find(({ outcome }) => outcome === 'failed');
    if (error) throw new Error(error.message);
    if (failed)
      throw new Error(
        `Line ${failed.line} of the messages of ${table} cannot be read. ${failed.why ?? ''}`,
      );
    rows.push(...readings.flatMap((reading) => reading.rows));
    if (readings.length < MESSAGES_PER_PAGE) return rows;
    from = (readings.at(-1)?.line ?? 0) + 1;
  }
}

export async function downloadScript(workspace: Workspace): Promise<void> {
  const { run, fiddle } = shownRun(workspace);
  const validation = await api.post<Validation>('/api/checks', {
    ...withoutRows(fiddle),
    usage: true,
  });
  const tables = Object.keys(fiddle.messages ?? {}).filter((name) =>
    validation.tables.some((table) => table.name === name),
  );
  const messageRows = Object.fromEntries(
    await Promise.all(
      tables.map(async (table) => [table, await rowsOfMessages(fiddle, table)] as const),
    ),
  );
  const { sql, doubts } = takeAwayScript({ fiddle, validation, messageRows, run });
  const name = `${fileStem(run)}.sql`;
  download(name, sql);
  const [first] = doubts;
  if (first === undefined) toast(`Saved ${name}. Run it with “sql-client.sh -f”.`);
  else {
    const more =
      doubts.length > 1 ? ` Its heading has ${count(doubts.length - 1, 'more reason')}.` : '';
    toast(`Saved ${name}, but its rows may differ. ${first}${more}`, { tone: 'warning' });
  }
}

export async function copyBugReport(workspace: Workspace): Promise<void> {
  const { run, fiddle } = shownRun(workspace);
  const expected = workspace.pinned === workspace.result ? null : workspace.pinned;
  if (
    !(await copyText(bugReport({ fiddle, run, expected, sent: sentInputs(run, fiddle.keepOpen) })))
  ) {
    throw new Error('The browser did not allow copying.');
  }
  toast(
    `Copied a bug report, with secrets masked. ${expected ? 'It expects the pinned result.' : 'Add what you expected.'}`,
  );
}
