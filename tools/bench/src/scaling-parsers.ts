import { fiddleSchema } from '@streamfiddle/core/fiddles';
import { formatEdits, splitScript, tokenize } from '@streamfiddle/sql';
import { findSecrets } from '@streamfiddle/sql/secrets';
import { parseDataType, readTableData } from '@streamfiddle/table-data/cells';
import { importFile } from '@streamfiddle/table-data/imports';
import { offerTable, readMessageLines } from '@streamfiddle/table-data/messages';
import { publishFiddle, replaceFields } from '@streamfiddle/table-data/publishing';
import { readLesson, renderProse } from '@streamfiddle/teaching/lessons';
import { readTestFile } from '@streamfiddle/test-files/format';
import { median, milliseconds, times } from './figures';
import * as inputs from './scaling-inputs';

const ROUNDS = 5;
/** A parser is called again until so much time has passed, since one call may be too quick to time. */
const SAMPLE_MS = 25;

type Parser = [name: string, input: (scale: number) => string, parse: (text: string) => unknown];

const withMessages = (sales: string): ReturnType<typeof fiddleSchema.parse> =>
  fiddleSchema.parse({ schema: inputs.SCHEMA, query: 'TABLE sales', messages: { sales } });
const imported = (text: string): unknown => importFile(Buffer.from(text), Infinity);

const PARSERS: Parser[] = [
  ['SQL tokens', inputs.script, tokenize],
  ['Statements', inputs.script, splitScript],
  ['Formatting a script', inputs.script, formatEdits],
  ['Formatting one statement', inputs.query, formatEdits],
  ['Secrets in SQL', inputs.script, (query) => findSecrets({ schema: '', query })],
  ['A type', inputs.rowType, parseDataType],
  ['Table data', inputs.sheet, (csv) => readTableData(csv, inputs.TABLE)],
  ['Importing CSV', inputs.sheet, imported],
  ['Importing JSON Lines', inputs.messages, imported],
  ["kcat's messages", inputs.kcatMessages, (text) => readMessageLines(text, 'kcat')],
  ["The console's messages", inputs.consoleMessages, (text) => readMessageLines(text, 'console')],
  ['A table for messages', inputs.messages, (text) => offerTable('sales', text)],
  ['Masking messages', inputs.messages, (text) => publishFiddle(withMessages(text))],
  ['Replacing a field', inputs.messages, (text) => replaceFields(withMessages(text), ['id'])],
  ['A lesson', inputs.lesson, (markdown) => readLesson({ markdown, file: 'lesson.md' })],
  ['A test file', inputs.testFile, (text) => readTestFile('sales.test.yaml', text)],
  ['Markdown', inputs.lesson, renderProse],
];

function timeOneCall(call: () => unknown): number {
  const start = performance.now();
  let calls = 0;
  for (; performance.now() - start < SAMPLE_MS; calls++) call();
  return (performance.now() - start) / calls;
}

export function scaleParsers(): string[][] {
  return PARSERS.map(([name, input, parse]) => {
    const texts = [input(1), input(10)];
    // The first round warms the code.
    const rounds = Array.from({ length: ROUNDS + 1 }, () =>
      texts.map((text) => timeOneCall(() => parse(text))),
    ).slice(1);
    const [usual = NaN, large = NaN] = texts.map((_, at) =>
      median(rounds.map((it) => it[at] ?? NaN)),
    );
    return [name, milliseconds(usual), milliseconds(large), times(large / usual)];
  });
}
