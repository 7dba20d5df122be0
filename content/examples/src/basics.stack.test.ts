import { apiClient, runFiddle, sortedRows, watchRun } from '@streamfiddle/testing';
import { expect, test } from 'vitest';
import { aggregation } from './aggregation';
import { batchAndStreaming } from './batch-and-streaming';
import { cumulate } from './cumulate';
import { endlessStream } from './endless-stream';
import { firstWindow } from './first-window';
import { hop } from './hop';
import { matchRecognize } from './match-recognize';
import { outerJoin } from './outer-join';
import { tumble } from './tumble';

/** Runs an example as the page does, and gives its rows as lines with times of day for timestamps. */
async function play(example, overrides = {}) {
  const run = await runFiddle({ ...example, trace: true, ...overrides });
  expect(run.error).toBeNull();
  expect(run.status).toBe('finished');
  const line = (values) =>
    values
      .map(String)
      .join(' ')
      .replace(/2024-01-01 |\.000/g, '');
  const [{ table, changelog }] = run.results;
  return {
    table: sortedRows(table).map(line),
    changelog: changelog.map(({ kind, values }) => line([kind, ...values])),
    rowsAfter: run.steps?.map((step) => step.rowsAfter),
  };
}

test('the first example’s windows are closed by later clicks, and the last by the end', async () => {
  const { table, rowsAfter } = await play(firstWindow);
  expect(table).toEqual([
    '10:00:00 10:00:10 /docs 1',
    '10:00:00 10:00:10 /home 3',
    '10:00:10 10:00:20 /docs 2',
    '10:00:10 10:00:20 /home 1',
    '10:00:20 10:00:30 /pricing 2',
  ]);
  expect(rowsAfter).toEqual([0, 0, 0, 0, 0, 2, 2, 4, 4]);
});

test('a running total is taken back and given anew at each order', async () => {
  expect((await play(aggregation)).changelog).toEqual([
    '+I ana 1 12.50',
    '+I ben 1 40.00',
    '-U ana 1 12.50',
    '+U ana 2 19.75',
    '+I cleo 1 19.99',
    '-U ben 1 40.00',
    '+U ben 2 45.00',
    '-U ana 2 19.75',
    '+U ana 3 49.75',
  ]);
});

test('batch and streaming end in one table by different changelogs', async () => {
  const streaming = await play(batchAndStreaming);
  const batch = await play(batchAndStreaming, { mode: 'batch', trace: false });
  expect(streaming.table).toEqual(['kitchen 24', 'office 21']);
  expect(batch.table).toEqual(streaming.table);
  expect(streaming.changelog).toContain('-U attic 24');
  expect(batch.changelog.sort()).toEqual(['+I kitchen 24', '+I office 21']);
});

test('the endless stream updates at most six rows until it is stopped', async () => {
  const api = apiClient();
  const started = await api.startRun(endlessStream);
  const watcher = await watchRun(started.id);
  await watcher.until(({ results }) => results[0]?.changelog.some(({ kind }) => kind === '+U'));
  await api.stopRun(started);
  const run = await api.awaitRun(started.id);
  watcher.close();
  expect(run).toMatchObject({ status: 'stopped', stopReason: 'user' });
  expect(
    run.results[0].table
      .map(([face]) => face)
      .sort()
      .join(''),
  ).toMatch(/^1?2?3?4?5?6?$/);
});

test('200 events fall into seven tumbling windows', async () => {
  const { table } = await play(tumble);
  expect(table.map((line) => Number(line.split(' ').at(-1)))).toEqual([29, 30, 30, 30, 30, 30, 21]);
});

test('each request is in two hopping windows', async () => {
  expect((await play(hop)).table).toEqual([
    '09:59:55 10:00:05 2 55',
    '10:00:00 10:00:10 3 900',
    '10:00:05 10:00:15 3 900',
    '10:00:10 10:00:20 3 60',
    '10:00:15 10:00:25 1 45',
  ]);
});

test('a cumulating total climbs through the hour and begins again', async () => {
  expect((await play(cumulate)).table).toEqual([
    '10:00:00 10:15:00 10',
    '10:00:00 10:30:00 35',
    '10:00:00 10:45:00 75',
    '10:00:00 11:00:00 90',
    '11:00:00 11:15:00 8',
    '11:00:00 11:30:00 8',
    '11:00:00 11:45:00 20',
    '11:00:00 12:00:00 20',
  ]);
});

test('an outer join takes back only the order that came before its shipment', async () => {
  expect((await play(outerJoin)).changelog).toEqual([
    '+I 1 kettle null',
    '+I 2 lamp null',
    '-D 1 kettle null',
    '+I 1 kettle van',
    '+I 3 rug bike',
  ]);
});

test('the pattern matches once, when the watermark has passed the success', async () => {
  const { table, rowsAfter } = await play(matchRecognize);
  expect(table).toEqual(['ana 3 10:00:12']);
  expect(rowsAfter).toEqual([0, 0, 0, 0, 0, 0, 0, 1]);
});
