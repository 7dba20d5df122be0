import {
  madeChoicesInWords,
  messagesByTable,
  type Fiddle,
  type Panel,
  type TableMessages,
} from '@streamfiddle/core/fiddles';
import type { ResultState, RunState } from '@streamfiddle/core/runs';
import { asPrintedBy } from '@streamfiddle/sql';
import { escapeMarkdown, markdownCodeBlock } from './markdown';
import { changelogAsRows, exportRows } from './row-writer';
import { workedAnswer } from './worked-answer';

/** A post stays readable; the link has the rest. */
const MAX_ROWS = 30;

function rest(total: number, things = 'rows'): string {
  return total > MAX_ROWS ? `The first ${MAX_ROWS} of ${total} ${things}.\n` : '';
}

function dataBlocks(table: string, csv: string): string[] {
  const lines = csv.trimEnd().split(/\r\n?|\n/);
  return [
    `Rows of ${escapeMarkdown(table)}:\n`,
    markdownCodeBlock(lines.slice(0, MAX_ROWS + 1).join('\n'), 'csv'),
    rest(lines.length - 1),
  ];
}

function messageBlocks(table: string, { text, envelope }: TableMessages): string[] {
  const lines = text.split(/\r?\n/).filter((line) => line.trim() !== '');
  return [
    `Messages of ${escapeMarkdown(table)}${asPrintedBy(envelope)}:\n`,
    markdownCodeBlock(lines.slice(0, MAX_ROWS).join('\n'), 'text'),
    rest(lines.length, 'messages'),
  ];
}

/** The changelog where it says more than the table does. */
function resultBlocks({ sink, columns, changelog }: ResultState): string[] {
  const updates = changelog.some(({ kind }) => kind !== '+I');
  const shown = changelog.slice(0, MAX_ROWS);
  const rows = updates
    ? changelogAsRows(columns, shown)
    : { columns, rows: shown.map(({ values }) => values) };
  const heading = `${updates ? 'Changelog' : 'Result'}${sink === null ? '' : ` of ${escapeMarkdown(sink)}`}`;
  if (changelog.length === 0) return [`${heading}: no rows.\n`];
  return [`${heading}:\n`, exportRows('markdown', rows), rest(changelog.length)];
}

function selectionBlocks(fiddle: Fiddle, run: RunState | null): string[] {
  if (!run?.selection) return [];
  const { panel, from, to } = run.selection;
  return [
    'Only this selection was run:\n',
    markdownCodeBlock(fiddle[panel].slice(from, to), 'sql'),
  ];
}

function scriptBlocks(fiddle: Fiddle, panel: Panel, results: ResultState[]): string[] {
  return workedAnswer(fiddle, results)
    .filter((passage) => passage.panel === panel)
    .flatMap(({ sql, results: own }) => [
      sql && markdownCodeBlock(sql, 'sql'),
      ...results.filter((_, index) => own.includes(index)).flatMap(resultBlocks),
    ]);
}

/** A fiddle with each result below its statement, for an issue, a mailing list or a question. */
export function fiddleMarkdown(fiddle: Fiddle, run: RunState | null, link: string): string {
  const setting = [
    `Flink ${escapeMarkdown(run?.flinkVersion ?? fiddle.flink ?? 'SQL')}`,
    `${fiddle.mode} mode`,
    ...madeChoicesInWords({ ...fiddle, flink: undefined }),
  ];
  const blocks = [
    ...scriptBlocks(fiddle, 'schema', run?.results ?? []),
    ...Object.entries(fiddle.data).flatMap(([table, csv]) => dataBlocks(table, csv)),
    ...messagesByTable(fiddle).flatMap(([table, messages]) => messageBlocks(table, messages)),
    ...selectionBlocks(fiddle, run),
    ...scriptBlocks(fiddle, 'query', run?.results ?? []),
    ...(run?.error ? ['Error:\n', markdownCodeBlock(run.error.message, 'text')] : []),
    `[Run it on Streamfiddle](${link}) (${setting.join(', ')})\n`,
  ];
  return blocks.filter((block) => block !== '').join('\n');
}
