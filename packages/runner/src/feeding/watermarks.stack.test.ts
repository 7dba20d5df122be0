import { apiClient, runFiddle, startRun } from '@streamfiddle/testing';
import { describe, expect, test } from 'vitest';

const at = (time) => `2024-03-01 10:${time}.000`;
const topic = (name, more = '') =>
  `CREATE TABLE ${name} (ts TIMESTAMP(3), WATERMARK FOR ts AS ts) WITH ('connector' = 'kafka',
    'topic' = '${name}', 'properties.bootstrap.servers' = '127.0.0.1:9', 'format' = 'json'${more});`;
const insert = (...times) =>
  `INSERT INTO taps VALUES ${times.map((time) => `(TIMESTAMP '${at(time)}')`).join(', ')};`;
const COUNTS = `SELECT COUNT(*) FROM TUMBLE(TABLE taps, DESCRIPTOR(ts), INTERVAL '1' MINUTE)
  GROUP BY window_start, window_end;`;
const OUT_OF_ORDER = ['00:10', '05:00', '00:20'];
const csv = (header, ...rows) => [header, ...rows.map((row) => `2024-03-01 10:${row}`)].join('\n');
const inserted = { schema: topic('taps') + insert(...OUT_OF_ORDER), query: COUNTS };
const listed = { schema: topic('taps'), query: COUNTS, data: { taps: csv('ts', ...OUT_OF_ORDER) } };
const periodic = { watermarks: 'periodic' };

async function outcome(request) {
  const run = await runFiddle(request);
  expect(run.error).toBeNull();
  const unlike = (kind) => run.notices.filter((notice) => notice.unlike?.kind === kind);
  return {
    ...run,
    rows: run.results.findLast(({ sink }) => sink === null).table.flat(),
    said: run.notices.map(({ message }) => message).join('\n'),
    pace: unlike('watermarks'),
    end: unlike('end-of-input'),
  };
}

describe('periodic watermarks', () => {
  test.each([false, true])('one INSERT is one burst (traced: %s)', async (trace) => {
    const { rows, pace, said } = await outcome({ ...inserted, ...periodic, trace });
    expect([rows, pace]).toEqual([['2', '1'], []]);
    expect(said).not.toContain('late rows');
  });

  test('INSERTs that run as one job are still a burst each', async () => {
    const schema = topic('taps') + insert('00:10', '05:00', '00:15') + insert('00:20');
    const { rows, pace, said } = await outcome({ schema, query: COUNTS, ...periodic });
    expect([rows, pace]).toEqual([['2', '1'], []]);
    expect(said).toContain('Flink dropped late rows of taps');
  });

  test('so are INSERTs that come after their reader', async () => {
    const query = COUNTS + insert('00:10', '05:00', '00:15') + insert('00:20');
    expect((await outcome({ schema: topic('taps'), query, ...periodic })).rows).toEqual(['2', '1']);
    const { rows, pace } = await outcome({ schema: topic('taps'), query });
    expect([rows, pace.length]).toEqual([['1', '1'], 1]);
  });

  test('a wait ends a burst, and the steps show where', async () => {
    const taps = csv('ts,_wait', '00:10,', '05:00,', '00:15,0', '00:20,300');
    const { rows, steps, pace } = await outcome({
      ...listed,
      data: { taps },
      ...periodic,
      trace: true,
    });
    expect([rows, pace]).toEqual([['2', '1'], []]);
    expect(steps.slice(0, 4).map((it) => [it.midBurst, it.watermarks.taps, it.dropped])).toEqual([
      [true, null, 0],
      [true, null, 0],
      [undefined, at('05:00'), 0],
      [undefined, at('05:00'), 1],
    ]);
  });

  test('each partition gets its own watermark when the burst ends', async () => {
    const taps = csv('ts,_partition,_wait', '03:00,a,', '02:00,b,', '00:10,b,', '02:30,b,300');
    const { steps } = await outcome({ ...listed, data: { taps }, ...periodic, trace: true });
    expect(steps.slice(1, 4).map(({ watermarks }) => watermarks.taps)).toEqual([
      null,
      at('02:00'),
      at('02:30'),
    ]);
  });

  test('where nothing gives arrival times, and only if it matters, the other pace is offered', async () => {
    const { rows, pace } = await outcome({ ...listed, ...periodic });
    expect(rows).toEqual(['2', '1']);
    expect(pace).toMatchObject([{ unlike: { switch: { set: { watermarks: 'every-event' } } } }]);
    const withinWindow = { taps: csv('ts', '00:30', '00:10') };
    expect((await outcome({ ...listed, data: withinWindow, ...periodic })).pace).toEqual([]);
  });

  test('a script that asks for a pace gets it, whatever the fiddle says', async () => {
    const strategy = (name) => topic('taps', `, 'scan.watermark.emit.strategy' = '${name}'`);
    const interval = `SET 'pipeline.auto-watermark-interval' = '200 ms'; ${topic('taps')}`;
    expect((await outcome({ ...listed, schema: strategy('on-periodic') })).rows).toEqual([
      '2',
      '1',
    ]);
    expect((await outcome({ ...listed, schema: interval })).rows).toEqual(['2', '1']);
    const { rows, pace } = await outcome({ ...listed, schema: strategy('on-event'), ...periodic });
    expect([rows, pace]).toEqual([['1', '1'], []]);
  });

  test('with the input open, the last burst ends, and the event asked for releases the window', async () => {
    const api = apiClient();
    const ticket = await startRun({ ...inserted, ...periodic, keepOpen: true });
    const send = (time) => api.sendInput(ticket, { table: 'taps', values: [time] });
    expect(await send(at('00:30'))).toMatchObject({ dropped: 1, rowsAfter: 1 });
    const needs = '2024-03-01 10:05:59.999';
    await expect
      .poll(async () => (await api.get(`/api/runs/${ticket.id}`)).body.waiting, { timeout: 20_000 })
      .toMatchObject([{ needs }]);
    expect(await send(needs)).toMatchObject({ rowsAfter: 2 });
    await api.stopRun(ticket);
  });
});

describe('a watermark after every event', () => {
  test.each([false, true])('a drop is said, with the switch (traced: %s)', async (trace) => {
    const { rows, pace } = await outcome({ ...inserted, trace });
    expect(rows).toEqual(['1', '1']);
    expect(pace).toMatchObject([
      {
        message: expect.stringContaining('Flink dropped late rows of taps'),
        unlike: { switch: { set: periodic } },
      },
    ]);
  });

  test.each([
    ['a sort', 'SELECT ts FROM taps ORDER BY ts'],
    [
      'windows of which a row misses only some',
      `SELECT COUNT(*) FROM HOP(TABLE taps, DESCRIPTOR(ts), INTERVAL '1' MINUTE, INTERVAL '10' MINUTE)
        GROUP BY window_start, window_end`,
    ],
    [
      'an interval join',
      `SELECT a.ts FROM taps a JOIN taps b ON MINUTE(a.ts) = MINUTE(b.ts)
        AND a.ts BETWEEN b.ts - INTERVAL '30' SECOND AND b.ts`,
    ],
  ])('%s keeps no count, so only a trace knows what it lost', async (_, query) => {
    const { pace } = await outcome({ ...listed, query });
    expect(pace).toMatchObject([{ message: expect.stringContaining('may have been dropped') }]);
    const traced = await outcome({ ...listed, query, trace: true });
    expect(traced.pace).toMatchObject([
      { message: expect.stringMatching(/^(Flink dropped late|Late) rows of taps/) },
    ]);
  });

  test('nothing is said where no operator minds a late row', async () => {
    const { rows, pace, end } = await outcome({ ...listed, query: 'SELECT COUNT(*) FROM taps' });
    expect([rows, pace, end]).toEqual([['3'], [], []]);
  });
});

describe('the end of input', () => {
  test.each([false, true])('what only it released is said (traced: %s)', async (trace) => {
    const schema = topic('taps') + insert('00:10', '00:20');
    const { rows, end } = await outcome({ schema, query: COUNTS, trace });
    expect(rows).toEqual(['2']);
    expect(end).toMatchObject([
      {
        message: expect.stringContaining('Only the end of input released'),
        unlike: { switch: { set: { keepOpen: true } } },
      },
    ]);
  });

  test('nothing is said if it released no row, or if production would end too', async () => {
    const data = { taps: csv('ts', '00:10', '00:20', '05:00') };
    const having = await outcome({
      ...listed,
      data,
      query: COUNTS.replace(';', ' HAVING COUNT(*) > 1'),
    });
    expect([having.rows, having.end]).toEqual([['2'], []]);
    const schema = topic('taps', `, 'scan.bounded.mode' = 'latest-offset'`);
    expect((await outcome({ ...listed, data, schema })).end).toEqual([]);
    expect((await outcome({ ...listed, data, mode: 'batch' })).end).toEqual([]);
  });
});
