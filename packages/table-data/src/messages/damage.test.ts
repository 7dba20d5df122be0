import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseDataType } from '../cells/data-type';
import { publishFiddle, replaceableFields, replaceFields } from '../publishing';
import {
  createRespeller,
  detectEnvelope,
  messageLayout,
  messageTexts,
  nullReasons,
  offerTable,
  readMessageLines,
  rewriteMessages,
} from './index';

const SEEDED = { seed: 18, numRuns: 200 };
const NAMES = [
  'id',
  'after',
  'op',
  'password',
  'payload',
  'schema',
  '__proto__',
  'constructor',
  '',
];
const MARKS = [
  '"',
  '\\',
  '\t',
  '\r',
  '\n',
  '{',
  '}',
  '[',
  ':',
  ',',
  'null',
  '\uFEFF',
  '\ud800',
  '%',
];

const { json } = fc.letrec((tie) => ({
  json: fc.oneof(
    { maxDepth: 3 },
    fc.jsonValue({ maxDepth: 0 }).map((value) => JSON.stringify(value)),
    fc.constantFrom('1e999', '-0', '9007199254740993', '"2024-02-30T25:00:00Z"', '"****"'),
    fc.array(tie('json'), { maxLength: 3 }).map((items) => `[${items}]`),
    tie('json').map((inner) => JSON.stringify(inner)),
    { weight: 4, arbitrary: tie('object') },
  ),
  object: fc
    .array(fc.tuple(fc.constantFrom(...NAMES), tie('json')), { maxLength: 4 })
    .map((fields) => `{${fields.map(([name, value]) => `"${name}":${value}`)}}`),
}));

const WRAPPERS = {
  bare: (key, value) => value,
  kcat: (key, value, odd) =>
    `{"topic":"t","partition":0,"offset":1,"headers":${odd},"key":${JSON.stringify(key)},"payload":${JSON.stringify(value)}}`,
  console: (key, value, odd) => `CreateTime:17\tPartition:0\th:${odd}\t${key}\t${value}`,
};

const damage = fc.array(fc.tuple(fc.nat(), fc.nat(3), fc.constantFrom('', ...MARKS)), {
  maxLength: 3,
});

/** Messages in an envelope, with characters lost and added. They may be read as another envelope's. */
const pasted = fc
  .tuple(
    fc.constantFrom(...Object.keys(WRAPPERS)),
    fc.array(fc.tuple(json, json, fc.oneof(json, fc.constant('["a","b"]'))), { maxLength: 4 }),
    damage,
    fc.option(fc.constantFrom('bare', 'kcat', 'console'), { freq: 1 }),
  )
  .map(([kind, parts, cuts, readAs]) => ({
    envelope: [readAs ?? kind].find((name) => name !== 'bare'),
    text: cuts.reduce(
      (text, [place, lost, added]) => {
        const at = place % (text.length + 1);
        return text.slice(0, at) + added + text.slice(at + lost);
      },
      parts.map((each) => WRAPPERS[kind](...each)).join('\n'),
    ),
  }));

const messagesOf = (text, envelope) =>
  readMessageLines(text, envelope).flatMap(({ message }) => message ?? []);

test('every line gives a message or a problem, and a rewriting that changes nothing keeps the text', () => {
  fc.assert(
    fc.property(pasted, ({ text, envelope }) => {
      expect([null, 'kcat', 'console']).toContain(detectEnvelope(text));
      const lines = readMessageLines(text, envelope);
      expect(lines.map(({ line }) => line)).toEqual(
        messageTexts(text, envelope).map(({ line }) => line),
      );
      for (const { message, problem } of lines) expect(message ?? problem).toBeTruthy();
      expect(rewriteMessages(text, envelope, (message) => ({ ...message }))).toBe(text);
    }),
    SEEDED,
  );
});

test('a table is offered for whatever has a value, and any message can be respelt and explained', () => {
  const columns = Object.entries({
    id: 'INT',
    after: 'ROW<id ARRAY<DATE>, op MAP<STRING, DECIMAL(5, 2)>>',
  }).map(([name, type]) => ({ name, type, logicalType: parseDataType(type), origin: 'physical' }));
  const formats = fc.constantFrom('json', 'csv', 'avro', 'debezium-json', 'canal-json');
  fc.assert(
    fc.property(pasted, formats, ({ text, envelope }, format) => {
      const messages = messagesOf(text, envelope);
      expect(offerTable('t', text, envelope) === null).toBe(
        messages.every(({ value }) => value === null),
      );
      const options = { format };
      const layout = messageLayout({
        name: 't',
        connector: 'kafka',
        primaryKey: [],
        options,
        columns,
      });
      const respell = createRespeller(layout.value, layout.columns);
      for (const message of messages) {
        expect(respell(message.value) === null).toBe(message.value === null);
        const reasons = nullReasons(layout, message, [{ kind: '+I', values: [null, null] }], null);
        for (const { column } of reasons) expect(['id', 'after']).toContain(column);
      }
    }),
    SEEDED,
  );
});

test('masking and replacing keep every line, and masking again changes nothing', () => {
  fc.assert(
    fc.property(pasted, ({ text, envelope }) => {
      const { fiddle } = publishFiddle({
        schema: 'CREATE TABLE t (id INT)',
        query: 'TABLE t',
        data: {},
        messages: { t: text },
        messageEnvelope: envelope && { t: envelope },
      });
      expect(publishFiddle(fiddle).fiddle).toEqual(fiddle);
      const fields = replaceableFields(fiddle).map(({ name }) => name);
      for (const { messages } of [fiddle, replaceFields(fiddle, fields, () => 0.5)])
        expect((messages?.t ?? '').split('\n')).toHaveLength(text.split('\n').length);
    }),
    SEEDED,
  );
});
