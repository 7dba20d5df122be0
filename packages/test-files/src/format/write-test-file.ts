import { madeChoices, messagesByTable, type Fiddle } from '@streamfiddle/core/fiddles';
import type { ResultState, RunState } from '@streamfiddle/core/runs';
import type { RunInput } from '@streamfiddle/core/trace';
import { stringify } from 'yaml';
import { rowsAsExpected } from '../rows/expected-rows';
import { resultNames } from '../rows/result-names';
import { findPlaceholders } from '../script/placeholders';

export interface TestToWrite {
  name: string;
  fiddle: Fiddle;
  run: RunState;
  /** What was sent into the run. */
  sent: RunInput[];
  /** Which results are expected change by change, and not as their final table. */
  asChangelog: (result: ResultState) => boolean;
}

const asLines = (text: string): string => `${text.replace(/\r\n?/g, '\n').trimEnd()}\n`;

function expected(result: ResultState, asChangelog: boolean): string | { changelog: string } {
  const csv = rowsAsExpected(result, asChangelog);
  return asChangelog ? { changelog: csv } : csv;
}

/** One file that holds the fiddle whole, and expects what the run gave. */
export function writeTestFile({ name, fiddle, run, sent, asChangelog }: TestToWrite): string {
  const { schema, query, mode, keepOpen, data } = fiddle;
  // The fiddle ran with these as they stand.
  const vars = [schema, query]
    .flatMap(findPlaceholders)
    .map(({ name, text }) => [name, text] as const);
  const given: [string, unknown][] = [
    ...Object.entries(data),
    ...messagesByTable(fiddle).map(([table, { text, envelope = 'none' }]): [string, unknown] => [
      table,
      { messages: text, envelope },
    ]),
  ];
  const expect = [...resultNames(run)]
    .slice(run.part === null ? 0 : -1)
    .map(([title, result]) => [run.part ?? title, expected(result, asChangelog(result))] as const);
  const test = {
    name,
    ...(mode !== 'streaming' && { mode }),
    ...(keepOpen && { keepOpen }),
    ...madeChoices(fiddle),
    ...(given.length > 0 && { given: Object.fromEntries(given) }),
    ...(sent.length > 0 && { send: sent }),
    ...(run.error
      ? { error: run.error.message.replace(/…$/, '') }
      : { expect: Object.fromEntries(expect) }),
  };
  const file = {
    ...(schema.trim() && { schema: asLines(schema) }),
    query: asLines(query),
    ...(vars.length > 0 && { vars: Object.fromEntries(vars) }),
    tests: [test],
  };
  return [
    '# Run it with "streamfiddle test". To test the job\'s own files, name them under sql,',
    '# in place of schema and query.',
    stringify(file, {
      blockQuote: 'literal',
      lineWidth: 0,
      singleQuote: true,
      aliasDuplicateObjects: false,
    }),
  ].join('\n');
}
