import { expect, test } from 'vitest';
import { isFromThisMachine } from '../http/origin';
import { assertServed, standingOf, workerFor } from './routing';

const worker = (id, ...versions) => ({
  id,
  flinkVersion: '',
  ready: versions[0][1] === 'ready',
  versions: versions.map(([flink, state]) => ({ flink, state, problem: `${id} says why` })),
});

test('a call goes to the worker that is nearest to serving its version', () => {
  const workers = [
    worker('a', ['2.3', 'starting'], ['1.20', 'asleep']),
    worker('b', ['2.3', 'ready'], ['1.20', 'unavailable']),
  ];
  expect([workerFor(workers, '2.3'), workerFor(workers, '1.20')]).toEqual(['b', 'a']);
  expect(workerFor([...workers, worker('c', ['1.20', 'ready'])], '1.20')).toBe('c');
  expect(() => workerFor(workers.slice(0, 1), '2.3')).toThrow('No Flink engine is ready yet.');
});

test('a worker that names no versions serves the default one', () => {
  const workers = [{ id: 'old', flinkVersion: '2.3.0', ready: true }];
  expect(standingOf(workers, '2.3')).toMatchObject({ state: 'ready', release: '2.3.0' });
  expect(() => assertServed(workers, '1.20')).toThrow('Flink 1.20 is turned off');
});

test('a run waits where there is no worker, and is refused where none could take it', () => {
  expect(() => assertServed([], '1.20')).not.toThrow();
  const workers = [worker('a', ['2.3', 'ready'], ['1.20', 'unavailable'])];
  expect(() => assertServed(workers, '1.20')).toThrow('a says why');
});

test.each([
  [{ host: 'localhost:3000' }, true],
  [{ host: '127.0.0.1:3000' }, true],
  [{ host: '[::1]:3000' }, true],
  [{ host: 'localhost.example.com' }, false],
  [{ host: '127.0.0.1.example.com' }, false],
  [{ host: 'localhost', 'x-forwarded-for': '192.0.2.1' }, false],
  [{}, false],
])('a request with %o is from this machine: %s', (headers, expected) => {
  expect(isFromThisMachine({ headers })).toBe(expected);
});
