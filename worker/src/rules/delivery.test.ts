import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Delivery } from './delivery';

const RESULT = {
  type: 'result',
  result: 0,
  sink: null,
  columns: [],
  key: [],
  statement: { panel: 'query', from: 0, to: 1 },
};
const NOTICE = { type: 'notice', notice: { message: 'A stand-in is used.' } };
const GIVE_UP = {};
const rows = (values, kind = '+I') => ({
  type: 'rows',
  result: 0,
  rows: values.map((value) => ({ kind, values: [String(value)] })),
});

/** A rule's log and ledger, and jobs that take it over in turn. */
function rule() {
  const log = [];
  let ledger;
  return {
    log,
    values: () => log.flatMap((event) => event.rows ?? []).map(({ values }) => Number(values[0])),
    messages: () => log.flatMap((event) => event.notice?.message ?? event.message ?? []),
    job(events, resuming = {}) {
      const delivery = new Delivery({
        ledger,
        firstEvent: 1,
        reached: ledger ? 50 : 0,
        keptFrom: 1,
        log,
        ...resuming,
      });
      const write = (written) => {
        for (const event of written) delivery.logged(event);
        log.push(...written);
      };
      write(delivery.opening);
      for (const event of events)
        write(event === GIVE_UP ? delivery.abandonReplay() : delivery.admit(event));
      ledger = JSON.parse(JSON.stringify(delivery.ledger));
      return ledger;
    },
  };
}

test('however jobs are cut short and their rows batched, each row is logged once', () => {
  const batchSizes = fc.array(fc.integer({ min: 1, max: 5 }), { maxLength: 8 });
  fc.assert(
    fc.property(fc.array(batchSizes, { minLength: 1, maxLength: 6 }), (jobs) => {
      const { job, values, log, messages } = rule();
      let furthest = 0;
      for (const sizes of jobs) {
        let next = 0;
        job([
          NOTICE,
          RESULT,
          ...sizes.map((length) => rows(Array.from({ length }, () => next++ % 3))),
        ]);
        furthest = Math.max(furthest, next);
      }
      expect(values()).toEqual(Array.from({ length: furthest }, (_, index) => index % 3));
      expect(log.filter(({ type }) => type === 'result')).toHaveLength(1);
      expect(messages()).toEqual([NOTICE.notice.message]);
    }),
    { seed: 7 },
  );
});

test('rows that come again in another order are logged once, also when the log has rolled', () => {
  const { job, values, log, messages } = rule();
  job([RESULT, rows([1, 3]), rows([5, 2])]);
  job([RESULT, rows([2, 4, 6]), rows([1, 3, 5, 7])]);
  job([RESULT, rows([1, 2, 3, 8, 5, 7, 4, 6])], { log: log.slice(2) });
  expect(values()).toEqual([1, 3, 5, 2, 4, 6, 7, 8]);
  expect(messages()).toEqual([]);
});

test('an updating result that a replay reaches by other steps ends with the right rows', () => {
  const { job, log } = rule();
  job([RESULT, rows([1]), rows([1], '-U'), rows([2, 5], '+U')]);
  const { count } = job([RESULT, rows([2, 3]), GIVE_UP]);
  expect([count, log.at(-1).rows]).toEqual([2, [...rows([5], '-D').rows, ...rows([3]).rows]]);
});

test('a replay that gives other rows says so, and is not tried again', () => {
  const { job, values, messages } = rule();
  job([RESULT, rows([1, 2])]);
  job([RESULT, rows([1, 9, 3]), GIVE_UP]);
  expect(messages()).toEqual([expect.stringContaining('gave other rows')]);
  expect(job([RESULT, rows([4])]).firstEvent).toBe(51);
  expect(values()).toEqual([1, 2, 3, 4]);
});

test('a rule whose history is trimmed goes on from where it was, says so, and is exact from there', () => {
  const { job, values, messages } = rule();
  job([RESULT, rows([1, 2])]);
  expect(job([RESULT, rows([3])], { keptFrom: 20 }).firstEvent).toBe(51);
  job([RESULT, rows([3, 4])], { keptFrom: 30, reached: 60 });
  expect(values()).toEqual([1, 2, 3, 4]);
  expect(messages()).toEqual([expect.stringContaining('no longer keeps the events')]);
});

test('an updating result that cannot be replayed starts empty, since nothing would retract its rows', () => {
  const { job, log } = rule();
  const timed = { type: 'job', job: 0, operators: [{ readsClock: true }] };
  job([RESULT, timed, rows([1]), rows([1], '-U'), rows([2], '+U')]);
  expect(job([RESULT, rows([1])]).count).toBe(1);
  expect(log.slice(5).map(({ type }) => type)).toEqual(['restarted', 'result', 'rows']);
});
