import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readCsv } from '../cells';
import { readMessageLines } from '../messages';
import { publishFiddle, replaceableFields, replaceFields, secretsInValue } from '.';

const fiddle = (messages, more = {}) => ({
  schema: 'CREATE TABLE a (n INT); CREATE TABLE b (n INT); CREATE TABLE c (n INT)',
  query: '',
  mode: 'streaming',
  keepOpen: false,
  data: {},
  messages,
  ...more,
});

const seeded = (seed) => () => (seed = (seed * 48271) % 2147483647) / 2147483647;

const WRAPPERS = {
  bare: ({ value }) => value,
  kcat: ({ key, value, token }, offset) =>
    JSON.stringify({
      topic: 't',
      partition: 0,
      offset,
      tstype: 'create',
      ts: 17,
      headers: ['authorization', token],
      key,
      payload: value,
    }),
  console: ({ key, value, token }) => `CreateTime:17\tx-api-key:${token}\t${key}\t${value}`,
};

const shaped = (pattern) => fc.stringMatching(pattern);
const person = fc.record({
  name: shaped(/^Zq[a-zé]{4,6} Xj[a-z]{4,6}$/),
  id: fc.integer({ min: 100_000_000, max: 2_147_483_647 }),
  password: shaped(/^Qz[a-z0-9"\\ ]{6,12}9$/),
  token: shaped(/^Jx[A-Za-z0-9]{12}$/),
});

test('no secret or chosen value survives, in any envelope or broken line, and joins still match', () => {
  const people = fc.uniqueArray(person, { minLength: 1, maxLength: 5, selector: ({ id }) => id });
  const envelopes = fc.constantFrom('bare', 'kcat', 'console');
  fc.assert(
    fc.property(people, envelopes, fc.integer({ min: 1, max: 1e9 }), (all, kind, seed) => {
      const lines = all.map(({ name, id, password, token }, offset) => {
        const inner = JSON.stringify({ login: { password }, note: `for ${name}.` });
        const value = JSON.stringify({ after: { id, name, qty: 7 }, inner, op: 'c' });
        return WRAPPERS[kind]({ key: String(id), value, token }, offset);
      });
      const envelope = kind === 'bare' ? undefined : kind;
      const original = fiddle(
        {
          a: [...lines, lines[0].slice(0, -9)].join('\n'),
          b: all.map(({ id }) => `{"buyer": ${id}}`).join('\r\n'),
        },
        {
          messageEnvelope: envelope && { a: envelope },
          data: { c: ['who', ...all.map(({ name }) => name)].join('\n') },
          query: `SELECT * FROM a WHERE name = '${all[0].name}' AND id = ${all[0].id}`,
        },
      );

      const masked = publishFiddle(original).fiddle;
      const shared = replaceFields(masked, ['name', 'id'], seeded(seed));
      const text = JSON.stringify(shared);
      for (const { name, id, token } of all) {
        for (const real of [name, String(id), token]) {
          expect(text).not.toContain(real);
        }
        expect(JSON.stringify(masked)).not.toContain('Qz');
      }
      expect(publishFiddle(shared).fiddle).toEqual(shared);

      const read = readMessageLines(shared.messages.a, envelope).slice(0, all.length);
      const values = read.map(({ message }) => JSON.parse(message.value));
      const rows = values.map(({ after }) => after);
      const ids = rows.map(({ id }) => id);
      expect(new Set(ids).size).toBe(all.length);
      expect(Math.max(...ids)).toBeLessThan(2 ** 31);
      expect(shared.messages.b.split('\r\n').map((line) => JSON.parse(line).buyer)).toEqual(ids);
      if (envelope) expect(read.map(({ message }) => Number(message.key))).toEqual(ids);
      expect(readCsv(shared.data.c).rows.flat()).toEqual(rows.map(({ name }) => name));
      expect(shared.query).toBe(
        `SELECT * FROM a WHERE name = '${rows[0].name}' AND id = ${ids[0]}`,
      );
      for (const { after, inner, op } of values) {
        expect([after.qty, op]).toEqual([7, 'c']);
        expect(JSON.parse(inner)).toEqual({
          login: { password: '****' },
          note: `for ${after.name}.`,
        });
      }
    }),
    { seed: 14, numRuns: 25 },
  );
});

test.each([
  ['{"n": 1.50, "password" : "pw", "ok":true}', '{"n": 1.50, "password" : "****", "ok":true}'],
  ['{"pwd":1234,"token":null}', '{"pwd":0,"token":null}'],
  [
    '{"auth":{"a":["x"],"until":"2024-01-01"},"b":"y"}',
    '{"auth":{"a":["****"],"until":"2024-01-01"},"b":"y"}',
  ],
  ['{"pass\\u0077ord":"pw"}', '{"pass\\u0077ord":"****"}'],
  ["{'password': 'pw', user: ann}", "{'password': '****', user: ann}"],
  ['{"a":1 "secret":"cut sho', '{"a":1 "secret":"****'],
  ['{"url":"https://ann:pw9@host/x"}', '{"url":"https://ann:****@host/x"}'],
  ['{"token":"abcd1234x","seen":"by abcd1234x"}', '{"token":"****","seen":"by ****"}'],
  ['7,"Bearer abc123def456",ok', '7,"Bearer ****",ok'],
  ['{"at":"10:00:01","passenger":"ann"}', '{"at":"10:00:01","passenger":"ann"}'],
])('%s is shared as %s', (line, shared) => {
  expect(publishFiddle(fiddle({ a: line })).fiddle.messages).toEqual({ a: shared });
});

test('a secret is masked in the SQL that repeats it, unless kept, and unused messages stay out', () => {
  const original = fiddle(
    { a: '{"token":"abcd1234x"}', gone: '{}' },
    { messageEnvelope: { gone: 'kcat' }, query: "SELECT 1 FROM a WHERE token = 'abcd1234x'" },
  );
  expect(publishFiddle(original)).toMatchObject({
    fiddle: { query: "SELECT 1 FROM a WHERE token = '****'" },
    maskedInMessages: [{ table: 'a', field: 'token' }],
    leftOut: ['gone'],
  });
  expect(publishFiddle(original, { keepSecrets: true }).fiddle).toEqual(
    fiddle({ a: original.messages.a }, { query: original.query }),
  );
  expect(secretsInValue('body', '{"api_key":"k1"}')).toEqual(['k1']);
});

test('a short number changes only in chosen fields, a date stays one, and options are left', () => {
  const original = fiddle(
    { a: '{"id":1,"qty":1,"born":"1990-02-03","via":"json"}', b: 'x;1' },
    { query: "SET 'format' = 'json'; SELECT 1, 'json'" },
  );
  const names = replaceableFields(original).map(({ name }) => name);
  expect(names).toEqual(['id', 'qty', 'born', 'via', 'value of b, field 1', 'value of b, field 2']);
  const { messages, query } = replaceFields(original, ['id', 'born', 'via', names[5]], seeded(5));
  const { id, qty, born, via } = JSON.parse(messages.a);
  expect([id === 1, qty, born === '1990-02-03']).toEqual([false, 1, false]);
  expect(new Date(born).toISOString()).toContain(born);
  expect(messages.b).toBe(`x;${id}`);
  expect(query).toBe(`SET 'format' = 'json'; SELECT 1, '${via}'`);
});
