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
  [
    String.raw`'properties.sasl.jaas.config'='Plain required username=\"app\" password=\"S3cret\";'`,
    String.raw`'properties.sasl.jaas.config'='Plain required username=\"app\" password=\"****\";'`,
  ],
  ["'username' = 'app,\n'password' = 'S3cret'", "'username' = 'app,\n'password' = '****'"],
  ["'password' = 'S3cret,\n'username' = 'app'", "'password' = '****,\n'username' = 'app'"],
  ["'password' = S3cret',\n'username' = 'app'", "'password' = ****',\n'username' = 'app'"],
  ["'password' = 'it's mine', 'a' = 'b'", "'password' = '****', 'a' = 'b'"],
  ["'password' = 'ab' || 'cd', 'a' = 'b'", "'password' = '****', 'a' = 'b'"],
  ["'password' 'S3cret', 'a' = 'b'", "'password' '****', 'a' = 'b'"],
  ["'pasword' = 'S3cret', 'a' = 'b'", "'pasword' = '****', 'a' = 'b'"],
  ['‘password’ = ‘S3cret’, ‘a’ = ‘b’', '‘password’ = ‘****’, ‘a’ = ‘b’'],
  ["password = 'S3cret', a = 'b'", "password = '****', a = 'b'"],
  ['password = S3cret, a = b', 'password = ****, a = b'],
  ["'password' = 'x', -- Ann's own\n'a' = 'b'", "'password' = '****', -- Ann's own\n'a' = 'b'"],
  [
    "'url' = 'jdbc:sqlserver://db;password={ab;S3cret};x=1'",
    "'url' = 'jdbc:sqlserver://db;password={****};x=1'",
  ],
  [
    String.raw`'jaas.config' = 'Plain required password="ab\"S3cret" username="u";'`,
    `'jaas.config' = 'Plain required password="****" username="u";'`,
  ],
  [
    "'jaas.config' = 'Plain required password = S3cret;'",
    "'jaas.config' = 'Plain required password = ****;'",
  ],
  ["'pulsar.client.authParams' = 'token:S3cret'", "'pulsar.client.authParams' = 'token:****'"],
  [
    `'headers' = '{"x-api-key": "S3cret", "accept": "a/b"}'`,
    `'headers' = '{"x-api-key": "****", "accept": "a/b"}'`,
  ],
  ["'hosts' = 'ann:S3cret@db.test'", "'hosts' = '****@db.test'"],
  ["'password' = '${PW:-S3cret}'", "'password' = '****'"],
  [
    "'pem' = '-----BEGIN PRIVATE KEY-----\nMIIE\n-----END PRIVATE KEY-----'",
    "'pem' = '-----BEGIN PRIVATE KEY-----****-----END PRIVATE KEY-----'",
  ],
  ["'a' = 'b' -- password: my S3cret\n", "'a' = 'b' -- password: ****\n"],
  ["'password' = 'S3cret' -- so try S3cret.\n", "'password' = '****' -- so try ****.\n"],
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
  "'url' = 'jdbc:sqlserver://db.test:1433;user=ann@corp;password=', 'a' = 'b'",
  "'url' = 'jdbc:oracle:thin:@//db.test:1521/shop', 'path' = 'abfs://box@me.dfs.test/a'",
  "'topic' = 'password-resets', 'table-name' = 'tokens', 'key.fields' = 'id,token', 'a' = 'b'",
  "'url' = 'https://id.test/oauth/token?tokenType=a', 'driver.class' = 'a.B', 'path' = '/a'",
  `'jaas.config' = 'a.DelegationTokenLoginModule required useKeyTab=true tokenauth="true";'`,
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

test.each([
  "SELECT a, token = 'x', IF(u.`password` = 'y', 1, 0) FROM u JOIN v ON u.token = v.token",
  "SELECT JSON_VALUE(j, '$.token') = 'a', m['secret'] = 'b', JSON_OBJECT('token': t) FROM u",
  "SELECT 'token=' || t, REGEXP_EXTRACT(u, 'token=([^&]+)') FROM v WHERE u LIKE '%password=%'",
  "SELECT * FROM u /*+ OPTIONS('a' = 'b') */ WHERE kind IN ('password', 'token') AND pwd = 'x'",
  "CREATE TABLE u WITH ('a' = 'b') AS SELECT * FROM v WHERE secret = 'x'",
  "CREATE TABLE u (token STRING COMMENT 'The token: a word', password STRING, n INT)",
  '-- First pass: count each token. Basic aggregation, see http://localhost:8081 or ann@a.test',
  "-- 'password' is a keyword here\n-- Failed logins by password:\nSELECT 'a'",
])('leaves the query %s', (sql) => {
  expect(mask(sql)).toBe(sql);
});

test('a secret in a literal is masked, and the query around it is not', () => {
  expect(mask("SELECT 'mysql://ann:pw@db', '{\"token\":\"pw\"}' AS a, 'pwd=pw' AS b FROM t")).toBe(
    "SELECT 'mysql://ann:****@db', '{\"token\":\"****\"}' AS a, 'pwd=****' AS b FROM t",
  );
});

// Work that grew with the square of these lengths would not end in time.
test.each([
  'password={',
  "'password' = '",
  '-- token="x\n',
  '://a:b',
  "'--",
  '/*',
  "'url'='@",
  'a="',
  "token='' ",
  '\n',
  '-----BEGIN PRIVATE KEY-----',
])('searches 200,000 characters of %j', (piece) => {
  const schema = `${piece.repeat(200_000 / piece.length)}\n*/;\nSET 'password' = 'S3cret';`;
  expect(mask(schema)).not.toContain('S3cret');
});
