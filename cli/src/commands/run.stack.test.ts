import * as testing from '@streamfiddle/testing';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';

const { freePort, runCommand, scratchFolder, sharedStack, spawnCommand } = testing;
const scratch = scratchFolder();
afterAll(scratch.remove);

function write(files) {
  for (const [name, text] of Object.entries(files)) writeFileSync(join(scratch.path, name), text);
}

const onShared = () => ({ cwd: scratch.path, env: { STREAMFIDDLE_URL: sharedStack().url } });
const run = (...args) => runCommand(['run', ...args], onShared());

write({
  'totals.sql': `CREATE TABLE orders (city STRING, amount INT)
    WITH ('connector' = 'kafka', 'topic' = 'orders', 'format' = 'json');
    SELECT city, SUM(amount) AS total FROM orders GROUP BY city;`,
  'orders.csv': Buffer.from('City;Amount\r\nKöln;2\r\nOslo;5\r\nKöln;3\r\n', 'latin1'),
  'endless.sql': `CREATE TABLE ticks (n INT) WITH ('connector' = 'datagen', 'rows-per-second' = '20');
    SELECT 'tick' AS word FROM ticks`,
});
const totals = ['totals.sql', '--data', 'orders=orders.csv'];

it('prints the final table of a script, on data as a spreadsheet saved it', async () => {
  expect(await run(...totals)).toMatchObject({
    status: 0,
    stdout: 'city | total\n-----+------\nKöln |     5\nOslo |     5\n',
  });
});

it('reads each data file for the table that the script declares', async () => {
  write({
    'releases.sql': `CREATE TABLE named (\`app.version\` STRING, out_on DATE);
      CREATE TABLE bare (fee STRING, n INT);
      SELECT * FROM named, bare`,
    'named.csv': 'App.Version,Out On,Remark\n1.10,01/02/2024,x\n1.9,03/02/2024,y\n',
    'bare.csv': '$5,1\n$6,2\n',
  });
  const files = ['--data=named=named.csv', '--data=bare=bare.csv'];
  const { stdout, output } = await run(
    'releases.sql',
    ...files,
    '--dates=day-first',
    '--format=csv',
  );
  expect(stdout.split('\n')).toEqual(
    expect.arrayContaining(['1.10,2024-02-01,$5,1', '1.9,2024-02-03,$6,2']),
  );
  expect(output).toContain('named.csv: Left out remark, which named does not declare.');
});

it('prints the changelog, with retractions in streaming and none in batch', async () => {
  const kinds = ({ stdout }) => stdout.match(/^[+-][IUD]/gm);
  expect(kinds(await run(...totals, '--format=changelog'))).toEqual(['+I', '+I', '-U', '+U']);
  expect(kinds(await run(...totals, '--format=changelog', '--mode=BATCH'))).toEqual(['+I', '+I']);
});

it('prints JSON Lines, and keeps a schema file out of the output', async () => {
  write({
    'schema.sql': 'CREATE TABLE t (id BIGINT); INSERT INTO t VALUES (9007199254740993);',
    'utf16.sql': Buffer.from("\ufeffSELECT id, '雪' AS s FROM t", 'utf16le'),
  });
  const { stdout } = await run('utf16.sql', '--schema=schema.sql', '--format=json');
  expect(stdout).toBe('{"id":9007199254740993,"s":"雪"}\n');
});

it('prints the results before an error, then its place, and fails', async () => {
  write({ 'wrong.sql': 'SELECT 1 AS n;\r\n\r\nSELECT nope;' });
  const { status, stdout, output } = await run('wrong.sql', '--format=csv');
  expect([status, stdout]).toEqual([1, 'n\n1\n']);
  expect(output).toMatch(/^wrong\.sql:3:8: SQL_ERROR: .*nope/m);
});

it('streams an endless result, and stops the run on Ctrl-C', async () => {
  const command = await spawnCommand(['run', 'endless.sql'], onShared());
  await command.printed(/tick\ntick\n/);
  await command.kill('SIGINT');
  expect(await command.exited).toBe(130);
  expect(command.output()).toContain('The run was stopped.');
});

it('names the cause when it cannot begin', async () => {
  write({ 'latin.sql': Buffer.from("SELECT 'é'", 'latin1') });
  const url = `http://127.0.0.1:${await freePort()}`;
  for (const [args, cause] of [
    [['absent.sql'], 'Cannot read absent.sql: there is no such file.'],
    [['latin.sql'], 'it is not UTF-8 text'],
    [['totals.sql', '--data', 'orders.csv'], 'as in orders=orders.csv'],
    [['totals.sql', '--url', url], `Cannot reach ${url}`],
  ]) {
    expect(await run(...args)).toMatchObject({ status: 1, output: expect.stringContaining(cause) });
  }
});

it('runs by a clock of its own when asked', async () => {
  write({ 'now.sql': 'SELECT CURRENT_DATE AS today' });
  const { stdout } = await run('now.sql', '--clock=manual', '--format=csv');
  expect(stdout).toBe('today\n2024-01-01\n');
});

it('reads messages in the envelope that it finds, and is strict when asked', async () => {
  write({ 'orders.txt': 'CreateTime:1\t{"city":"Oslo","amount":2}\n' });
  const messages = ['totals.sql', '--messages=orders=orders.txt', '--format=csv'];
  const [read, strict, both] = await Promise.all([
    run(...messages, '--watermarks=periodic'),
    run(...messages, '--strict'),
    run(...messages, '--data=orders=orders.csv'),
  ]);
  expect(read).toMatchObject({ status: 0, stdout: 'city,total\nOslo,2\n' });
  expect(read.output).toContain('as the console consumer prints them');
  expect(strict).toMatchObject({ status: 1, output: expect.stringContaining('bootstrap.servers') });
  expect(both.output).toContain('orders has both --data and --messages');
});
