import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bytesOf, Results } from './results';
import { RunScope } from './run-scope';

function logOf(batches, caps) {
  const logged = [];
  const scope = new RunScope({
    emit: ({ rows = [] }) => logged.push(...rows.map(({ kind }) => kind)),
  });
  const results = new Results(scope, { rows: Infinity, bytes: Infinity, ...caps });
  const result = results.open({ sink: null, columns: [], key: [] });
  for (const batch of batches)
    results.add(
      result,
      batch.map((kind) => ({ kind, values: ['x'] })),
    );
  return { logged, scope, flush: () => results.flush(result) };
}

test('no cap, and no stop between two batches, splits an update', () => {
  const updates = fc.array(fc.constantFrom(['+I'], ['-D'], ['-U', '+U'], ['-U', '-U', '+U', '+U']));
  fc.assert(
    fc.property(
      updates,
      fc.integer({ min: 1, max: 5 }),
      fc.nat(12),
      fc.constantFrom('rows', 'bytes', 'stop'),
      (changes, size, most, by) => {
        const kinds = changes.flat().slice(0, by === 'stop' ? most : undefined);
        const batches = kinds.flatMap((_, at) =>
          at % size === 0 ? [kinds.slice(at, at + size)] : [],
        );
        const unit = by === 'bytes' ? bytesOf({ values: ['x'] }) : 1;
        const { logged, scope } = logOf(batches, { [by]: most * unit });
        scope.end();
        const whole = changes.filter((_, at) => changes.slice(0, at + 1).flat().length <= most);
        expect(logged).toEqual(whole.flat());
      },
    ),
    { seed: 12 },
  );
});

test('a -U whose +U was filtered out is logged once the job is quiet, or soon anyway', async () => {
  expect(logOf([['+I', '-U']]).flush()).toBe(2);
  const { logged } = logOf([['+I', '-U']]);
  await expect.poll(() => logged).toEqual(['+I', '-U']);
});

test('a row counts the bytes that it takes in the log, NULLs and escapes included', () => {
  fc.assert(
    fc.property(fc.array(fc.option(fc.string({ unit: 'binary' }))), (values) => {
      expect(bytesOf({ values })).toBe(
        Buffer.byteLength(`${JSON.stringify({ kind: '+I', values })},`),
      );
    }),
    { seed: 12 },
  );
});
