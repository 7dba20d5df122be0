import {
  choiceOf,
  madeChoicesInWords,
  messagesByTable,
  type Fiddle,
} from '@streamfiddle/core/fiddles';
import type { ResultState, RunError, RunState } from '@streamfiddle/core/runs';
import type { RunInput } from '@streamfiddle/core/trace';
import { asPrintedBy } from '@streamfiddle/sql';
import { Echoes } from '@streamfiddle/sql/secrets';
import { counted } from '../cells/cell-problem';
import { escapeMarkdown, markdownCodeBlock } from '../export/markdown';
import { changelogAsRows, exportRows } from '../export/row-writer';
import { publishFiddle } from '../publishing/publish-fiddle';

/** Issue trackers take some tens of thousands of characters. */
const MOST_ROWS = 100;

export interface BugReportSources {
  fiddle: Fiddle;
  run: RunState;
  /** What was sent into the run. */
  sent: RunInput[];
  /** A result that its author has kept as the right one. */
  expected: ResultState | null;
}

type Mask = (text: string) => string;

function cut(total: number, noun: string): string[] {
  return total > MOST_ROWS ? [`The first ${MOST_ROWS} of ${counted(total, noun)}.\n`] : [];
}

function linesBlock(title: string, text: string, language: string, headers: number): string[] {
  const lines = text.trimEnd().split(/\r\n?|\n/);
  return [
    `${title}:\n`,
    markdownCodeBlock(lines.slice(0, MOST_ROWS + headers).join('\n'), language),
    ...cut(lines.length - headers, 'line'),
  ];
}

function resultBlocks({ sink, columns, changelog }: ResultState, mask: Mask): string[] {
  const title = sink === null ? 'The query' : escapeMarkdown(sink);
  if (changelog.length === 0) return [`${title}: no rows.\n`];
  const changes = changelog
    .slice(0, MOST_ROWS)
    .map(({ kind, values }) => ({ kind, values: values.map((cell) => cell && mask(cell)) }));
  return [
    `${title}:\n`,
    exportRows('markdown', changelogAsRows(columns, changes)),
    ...cut(changelog.length, 'change'),
  ];
}

/** From the sink down, as Flink's EXPLAIN is. An operator that two others read is spelt out once. */
function planText({ operators }: RunState['jobs'][number]): string {
  const byId = new Map(operators.map((operator) => [operator.id, operator]));
  const read = new Set(operators.flatMap(({ inputs }) => inputs));
  const seen = new Set<number>();
  const lines = (id: number, depth: number): string[] => {
    const operator = byId.get(id);
    if (!operator) return [];
    const lead = depth === 0 ? '' : `${'   '.repeat(depth - 1)}+- `;
    if (seen.has(id)) return [`${lead}${operator.name}, as above`];
    seen.add(id);
    const own = `${lead}${operator.description.trim()}, changelogMode=[${operator.changelogMode.join()}]`;
    return [own, ...operator.inputs.flatMap((input) => lines(input, depth + 1))];
  };
  return operators.flatMap(({ id }) => (read.has(id) ? [] : lines(id, 0))).join('\n');
}

function traceText({ detail, frames = [] }: RunError): string {
  return [detail ?? '', ...frames.map((frame) => `\tat ${frame}`)].join('\n').trim();
}

/** Markdown for an issue tracker or a mailing list, with the secrets masked as in a link. */
export function bugReport({ fiddle: original, run, sent, expected }: BugReportSources): string {
  const { fiddle, masked, maskedInMessages } = publishFiddle(original);
  const secrets = [
    ...masked.map(({ panel, from, to }) => original[panel].slice(from, to)),
    ...maskedInMessages.map(({ value }) => value),
  ];
  const echoes = new Echoes(secrets, [
    fiddle.schema,
    fiddle.query,
    ...Object.values({ ...fiddle.data, ...fiddle.messages }),
  ]);
  const inMessage: Mask = (text) => echoes.maskMessage(text);
  const inValue: Mask = (text) =>
    fiddle.messages ? echoes.maskWords(text) : echoes.maskValue(text);
  const { error, jobs, notices } = run;
  const ways = [
    `${fiddle.mode} mode`,
    'parallelism 1',
    ...(fiddle.keepOpen ? ['the input kept open'] : []),
    ...madeChoicesInWords({ ...fiddle, flink: undefined }),
  ];
  const trace = error ? traceText(error) : '';
  const sections: Record<string, string[]> = {
    Version: [
      `Apache Flink ${escapeMarkdown(run.flinkVersion ?? choiceOf(fiddle, 'flink'))}, run in Streamfiddle with ${ways.join(', ')}.\n`,
    ],
    Script: [fiddle.schema, fiddle.query]
      .filter((sql) => sql.trim())
      .map((sql) => markdownCodeBlock(sql, 'sql')),
    Data: [
      ...Object.entries(fiddle.data).flatMap(([table, csv]) =>
        linesBlock(`Rows of ${escapeMarkdown(table)}`, csv, 'csv', 1),
      ),
      ...messagesByTable(fiddle).flatMap(([table, { text, envelope }]) =>
        linesBlock(`Messages of ${escapeMarkdown(table)}${asPrintedBy(envelope)}`, text, 'text', 0),
      ),
      ...(sent.length > 0
        ? linesBlock(
            'Sent afterwards',
            sent.map((input) => inMessage(JSON.stringify(input))).join('\n'),
            'json',
            0,
          )
        : []),
    ],
    Expected: expected
      ? resultBlocks(expected, inValue)
      : ['_Say here what you expected, and why._\n'],
    Got: [
      ...run.results.flatMap((result, at) =>
        resultBlocks(
          result,
          jobs.some(({ results }) => results.includes(at)) ? inValue : inMessage,
        ),
      ),
      ...(error ? [markdownCodeBlock(inMessage(`${error.code}: ${error.message}`), 'text')] : []),
    ],
    Plan: jobs.map((job) => markdownCodeBlock(inMessage(job.explain ?? planText(job)), 'text')),
    'Stack trace': trace ? [markdownCodeBlock(inMessage(trace), 'text')] : [],
    'Unlike a cluster': notices
      .filter(({ unlike, knownFault }) => unlike ?? knownFault)
      .map(({ message }) => `- ${escapeMarkdown(inMessage(message))}\n`),
  };
  return Object.entries(sections)
    .flatMap(([title, blocks]) => (blocks.length > 0 ? [`### ${title}\n`, ...blocks] : []))
    .join('\n');
}
