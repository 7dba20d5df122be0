import { expect, test } from 'vitest';
import { findSecrets, maskSecrets } from './secrets';

const mask = (schema) =>
  maskSecrets({ schema, query: '', mode: 'streaming', data: {}, keepOpen: false }).schema;
const table = (options) => `CREATE TABLE t (n INT) WITH (${options});`;

test.each([
  ["'password' = 'hunter2'", "'password' = '****'"],
  ["'PASSWORD'='it''s'", "'PASSWORD'='****'"],
  ["'password' /* prod */ = 'x'", "'password' /* prod */ = '****'"],
  ['"password" = "x"', '"password" = "****"'],
  ["'properties.ssl.key.password' = 'x'", "'properties.ssl.key.password' = '****'"],
  [
    "'s3.access-key' = 'A', 's3.secret-key' = 'B'",
    "'s3.access-key' = '****', 's3.secret-key' = '****'",
  ],
  ["'aws.credentials.basic.accesskeyid' = 'A'", "'aws.credentials.basic.accesskeyid' = '****'"],
  [
    "'avro-confluent.basic-auth.user-info' = 'a:b'",
    "'avro-confluent.basic-auth.user-info' = '****'",
  ],
  ["'fs.azure.account.key.me.blob.test' = 'x'", "'fs.azure.account.key.me.blob.test' = '****'"],
  ["'uri' = 'mongodb://ann:p@ss/w@db.test:27017'", "'uri' = 'mongodb://ann:****@db.test:27017'"],
  ["'url' = 'https://t0ken@git.test/x'", "'url' = 'https://****@git.test/x'"],
  ["'url' = 'jdbc:oracle:thin:ann/pw@db.test'", "'url' = 'jdbc:oracle:thin:ann/****@db.test'"],
  [
    "'url' = 'jdbc:mysql://db/a?user=u&password=pw&ssl=true'",
    "'url' = 'jdbc:mysql://db/a?user=u&password=****&ssl=true'",
  ],
  [
    "'url' = 'jdbc:sqlserver://db;Password=pw;x=1'",
    "'url' = 'jdbc:sqlserver://db;Password=****;x=1'",
  ],
  [
    `'properties.sasl.jaas.config' = 'Plain required username="u" password="a b;c";'`,
    `'properties.sasl.jaas.config' = 'Plain required username="u" password="****";'`,
  ],
  [
    "'properties.sasl.jaas.config' = 'Plain required password=''pw'';'",
    "'properties.sasl.jaas.config' = 'Plain required password=''****'';'",
  ],
  ["'a' = 'b'\n-- Ann's: 'password' = 'old'\n", "'a' = 'b'\n-- Ann's: 'password' = '****'\n"],
  ["/* 'token' = 'a',\n -- 'secret' = 'b' */", "/* 'token' = '****',\n -- 'secret' = '****' */"],
])('masks %s', (options, masked) => {
  expect(mask(table(options))).toBe(table(masked));
  expect(findSecrets({ schema: table(masked), query: '' })).toEqual([]);
});

test.each([
  "'key.format' = 'json', 'key.fields' = 'password'",
  "'fields.password.length' = '8', 'fields.token.expression' = '#{Internet.password}'",
  "'aws.credentials.provider' = 'BASIC', 'partition.key' = 'id'",
  "'url' = 'jdbc:postgresql://db.test:5432/shop?user=ann'",
  "'password' = '', 'token' = '${TOKEN}', 'secret' = '<yours>'",
])('leaves %s', (options) => {
  expect(mask(table(options))).toBe(table(options));
});

test('finds secrets in hints and SET, but not in conditions', () => {
  const query = `SET s3.secret-key=abc;
    SELECT * FROM t /*+ OPTIONS('password' = 'pw') */ WHERE password = 'kept'`;
  const found = findSecrets({ schema: '', query });
  expect(
    found.map(({ panel, option, from, to }) => [panel, option, query.slice(from, to)]),
  ).toEqual([
    ['query', 's3.secret-key', 'abc'],
    ['query', 'password', 'pw'],
  ]);
});
