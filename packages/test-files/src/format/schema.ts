import {
  clockSchema,
  flinkSchema,
  messageEnvelopeSchema,
  modeInputSchema,
  modeSchema,
  watermarksSchema,
} from '@streamfiddle/core/fiddles';
import { changeKindSchema } from '@streamfiddle/core/tables';
import { z } from 'zod';
import { TEST_FILE_LIMITS } from './yaml-tree';

// The reader gives every number as its text, while an editor sees a number. `meta` tells it so.
const text = z.string().meta({ type: ['string', 'number'] });
const wholeNumber = z
  .string()
  .regex(/^[1-9]\d{0,14}$/, 'takes a whole number above 0')
  .transform(Number)
  .meta({ type: 'integer', minimum: 1, pattern: undefined });
const flink = flinkSchema.meta({
  type: ['string', 'number'],
  enum: flinkSchema.options.flatMap((line) => [line, Number(line)]),
});

const path = z
  .string()
  .regex(/^[^\n]+$/, "takes a file's path. SQL itself goes under schema or query");
const file = z.strictObject({ file: path.describe('A path, relative to this file.') });
const byName = <Value extends z.ZodType>(value: Value): z.ZodRecord<z.ZodString, Value> =>
  z.record(z.string(), value);

function oneOrMore<Item extends z.ZodType>(item: Item): z.ZodUnion<[Item, z.ZodArray<Item>]> {
  return z.union([item, z.array(item).min(1, 'must not be an empty list')]);
}

const given = z.union([
  text,
  z.strictObject({
    file: path.optional().describe('Rows as CSV, TSV or JSON Lines.'),
    messages: z
      .union([text, file])
      .optional()
      .describe("One a line, read by the table's own format."),
    envelope: z
      .enum([...messageEnvelopeSchema.options, 'none'])
      .optional()
      .describe('What printed the messages. By default it is detected.'),
  }),
]);

const expected = z.union([
  text,
  z.null(),
  z.strictObject({
    file: path.optional().describe('The final table, in a file.'),
    changelog: z
      .union([text, z.null(), file])
      .optional()
      .describe('Every change in order, with its kind in a _kind column.'),
    error: text.optional().describe('A part of the message with which it must fail.'),
  }),
]);

const cell = z.union([text, z.boolean(), z.null()]);
const sent = z.strictObject({
  table: text.optional(),
  values: z
    .union([z.array(cell), byName(cell)])
    .optional()
    .describe('A row, in column order or by column name.'),
  kind: changeKindSchema.optional(),
  partition: text.optional(),
  message: text.optional().describe("A raw message, which the table's format reads."),
  envelope: messageEnvelopeSchema.optional(),
  watermark: text.optional().describe("Moves the table's watermark to this time."),
  advanceMs: wholeNumber.optional().describe('Moves a manual clock.'),
  end: z.literal(true).optional().describe('Ends the input.'),
});

/** At the top of a file, they hold for each of its tests. */
const settings = z
  .strictObject({
    sql: oneOrMore(path).describe(
      "The job's SQL files, relative to this file, in the order in which they run.",
    ),
    schema: z.string().describe('SQL that runs before the files.'),
    query: z.string().describe('SQL that runs after the files.'),
    vars: byName(z.union([text, z.boolean()])).describe(
      'Values for ${NAME} in the SQL. Others come from the environment.',
    ),
    flink: oneOrMore(flink).describe('The test runs on each of these versions.'),
    mode: modeInputSchema.meta({ enum: modeSchema.options }),
    keepOpen: z
      .boolean()
      .describe('The input does not end after its last row, as a topic does not.'),
    watermarks: watermarksSchema,
    clock: clockSchema.describe('What processing time follows.'),
    strict: z.boolean().describe('What the real connector would refuse fails the run.'),
    timeout: wholeNumber.describe('Seconds that a run may take.'),
    given: byName(given).describe('The input of each table: CSV, {file: …} or {messages: …}.'),
    data: byName(text).describe('CSV by table, as in a fiddle.'),
    messages: byName(text).describe('Messages by table, as in a fiddle.'),
    messageEnvelope: byName(messageEnvelopeSchema),
    dates: z.enum(['day-first', 'month-first']).describe('How to read 01/02/2024.'),
    decimal: z.enum(['point', 'comma']).describe('How to read 1,234.'),
    allRows: z.boolean().describe('Keeps the rows of a given file that look like totals or units.'),
  })
  .partial();

const test = settings.extend({
  name: text.regex(/\S/, 'must not be empty'),
  send: z
    .array(sent)
    .optional()
    .describe('Sent in order after the given rows. The input is kept open.'),
  expect: byName(expected)
    .optional()
    .describe(
      'For a sink, view or CTE, or for "result": its final table in any order, or {changelog: …}.',
    ),
  error: text
    .regex(/\S/, 'must not be empty')
    .optional()
    .describe('A part of the message with which the script must fail.'),
});

export const testFileSchema = settings.extend({
  $schema: z.string().optional(),
  jars: oneOrMore(path).optional().describe('Jars whose classes CREATE FUNCTION may name.'),
  tests: z
    .array(test)
    .min(1, 'must list at least one test')
    .max(TEST_FILE_LIMITS.tests, `may list ${TEST_FILE_LIMITS.tests} tests. Split the file`),
});

export type WrittenSettings = z.output<typeof settings>;
export type WrittenTest = z.output<typeof test>;
export type WrittenGiven = z.output<typeof given>;
export type WrittenExpected = z.output<typeof expected>;
export type WrittenSent = z.output<typeof sent>;

export const KEYS = {
  file: Object.keys(testFileSchema.shape),
  test: Object.keys(test.shape),
  sent: Object.keys(sent.shape),
  given: Object.keys(given.options[1].shape),
  expected: Object.keys(expected.options[2].shape),
};

/** For editors, which then complete and check a test file. */
export function testFileJsonSchema(): object {
  const schema = z.toJSONSchema(testFileSchema, { io: 'input', target: 'draft-7' });
  return { title: 'A Streamfiddle test file', ...schema };
}
