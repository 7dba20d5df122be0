import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findSecrets, maskSecrets } from './secrets';

const seed = 20_240_119;

/** A secret is a few marked pieces with awkward characters between them. No piece may get out. */
const PIECES = ['Zq7Kx', 'Vj4Wy', 'Qh9Jz'];
const AWKWARD = [...`'"\\;,:=&@/ (){}-*#%?+$ü雪`, '--', '/*', '*/', "');", '";', "', "];
const secretOf = (characters) => {
  const between = fc.array(fc.constantFrom(...characters), { maxLength: 2 });
  return fc
    .tuple(between, between)
    .map(([a, b]) => [PIECES[0], ...a, PIECES[1], ...b, PIECES[2]].join(''));
};
const without = (banned) =>
  AWKWARD.filter((text) => ![...text].some((each) => banned.includes(each)));
const anySecret = secretOf(AWKWARD);

const inSql = (text) => text.replaceAll("'", "''");
const slashed = (text) => text.replace(/["\\]/g, '\\$&');
const pick = (...choices) => fc.constantFrom(...choices);
const sign = pick(' = ', '=', ' =\n    ', ' /* prod */ = ');

const ownOption = fc
  .tuple(
    pick(
      'password',
      'PASSWORD',
      'properties.ssl.truststore.password',
      's3.secret-key',
      'aws.credentials.basic.secretkey',
      'avro-confluent.basic-auth.user-info',
      'openai.api_key',
      'accessToken',
      'db.pwd',
      'fs.azure.account.key.me.blob.test',
    ),
    pick("'", "'", '"', '`', ''),
    sign,
    anySecret,
    pick(
      (secret) => `'${inSql(secret)}'`,
      (secret) => `E'${secret.replace(/['\\]/g, '\\$&')}'`,
      (secret) => `"${slashed(secret)}"`,
    ),
  )
  .map(([key, quote, equals, secret, write]) => `${quote}${key}${quote}${equals}${write(secret)}`);

const jaas = (entry) => ['properties.sasl.jaas.config', `a.PlainLoginModule required ${entry};`];
const within = (secrets, write) => secrets.map(write);
const innerOption = fc
  .tuple(
    fc.oneof(
      within(anySecret, (s) => jaas(`username="app" password="${slashed(s)}"`)),
      within(anySecret, (s) => jaas(slashed(`password="${slashed(s)}" username="app"`))),
      within(secretOf(without("'")), (s) => jaas(`username='app' password='${s}'`)),
      within(secretOf(without(' ;"')), (s) => jaas(`username = app password = ${s}`)),
      within(anySecret, (s) => [
        'url',
        `jdbc:sqlserver://db;password={${s.replaceAll('}', '}}')}};a=b`,
      ]),
      within(secretOf(without(';')), (s) => ['url', `jdbc:sqlserver://db:1433;Password=${s};a=b`]),
      within(secretOf(without('&')), (s) => ['url', `jdbc:mysql://db/a?user=u&password=${s}&a=b`]),
      // An address that loses its separator cannot be told from one with the same in its password.
      within(secretOf(without('@:')), (s) => ['uri', `mongodb://ann:${s}@db.test:27017/a`]),
      within(secretOf(without('@/')), (s) => ['url', `jdbc:oracle:thin:ann/${s}@db.test`]),
      within(anySecret, (s) => ['pulsar.client.authParams', `token:${s}`]),
      within(anySecret, (s) => ['headers', JSON.stringify({ 'x-api-key': s, accept: 'a' })]),
    ),
    sign,
  )
  .map(([[key, value], equals]) => `'${key}'${equals}'${inSql(value)}'`);

const list = (option, gap, last) =>
  ["'connector' = 'jdbc'", "'username' = 'app'", option, ...(last ? [] : ["'a' = 'b'"])].join(gap);
const script = fc
  .tuple(
    fc.oneof(ownOption, innerOption, innerOption),
    fc.boolean(),
    pick(
      (option, last) => `CREATE TABLE t (n INT) WITH (\n  ${list(option, ',\n  ', last)}\n);`,
      (option, last) => `CREATE TABLE t (n INT) WITH (${list(option, ', ', last)}); SELECT 'a'`,
      (option, last) => `SELECT 'a' FROM t /*+ OPTIONS(${list(option, ',', last)}) */ WHERE n = 1`,
      (option) => `SELECT 'a';\nSET ${option};\nSELECT 'b'`,
      (option) =>
        `CREATE TABLE t (n INT) WITH (\n  -- ${option.replace('\n', '')},\n  'a' = 'b'\n)`,
    ),
  )
  .map(([option, last, place]) => place(option, last));

const mask = (schema) => maskSecrets({ schema, query: '' }).schema;
const FRAGMENT = new RegExp(
  PIECES.flatMap((piece) => [piece.slice(0, 2), piece.slice(-2)]).join('|'),
);

test('no secret survives in any quoting or escaping, and masking again finds nothing', () => {
  fc.assert(
    fc.property(script, (sql) => {
      const masked = mask(sql);
      expect(masked).not.toMatch(FRAGMENT);
      expect(findSecrets({ schema: masked, query: '' }), masked).toEqual([]);
      // What follows the secret is still there.
      expect(masked.slice(-2)).toBe(sql.slice(-2));
    }),
    { seed, numRuns: 1500 },
  );
});

test('no secret survives the loss, change or addition of one character anywhere', () => {
  fc.assert(
    fc.property(script, pick(...`'"\\;,:=&@/ ()x-*\n`), (sql, stray) => {
      for (let at = 0; at < sql.length; at++) {
        const [before, after] = [sql.slice(0, at), sql.slice(at + 1)];
        for (const middle of ['', stray, stray + sql[at]]) {
          const masked = mask(before + middle + after);
          if (FRAGMENT.test(masked)) expect.fail(`${before + middle + after}\n\n${masked}`);
        }
      }
    }),
    { seed, numRuns: 60 },
  );
});
