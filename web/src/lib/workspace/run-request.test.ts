import { selectedPart } from '@streamfiddle/sql';
import { expect, test } from 'vitest';
import { runRequest } from './run-request';

const fiddle = {
  schema: 'S',
  query: 'SELECT 1;\n  SELECT 2;\nSELECT 3;',
  mode: 'streaming',
  data: {},
  keepOpen: false,
};
const csv = (rows) => `n\n${'1\n'.repeat(rows)}`;

test('a run is traced by default when it streams at most 1,000 rows in all', () => {
  const traced = (changes) => runRequest({ ...fiddle, ...changes }, {}).trace;
  expect(traced({ data: { a: csv(960), b: csv(40) } })).toBe(true);
  expect(traced({ data: { a: csv(960), b: csv(41) } })).toBe(false);
  expect(traced({ data: { a: csv(50_000) } })).toBe(false);
  expect(traced({ mode: 'batch' })).toBe(false);
});

test('the first result can be asked for, whatever the size of the data', () => {
  expect(runRequest({ ...fiddle, data: { a: csv(4000) } }, { trace: 0 }).trace).toBe(0);
});

test('a selection keeps its line and column', () => {
  const request = runRequest(fiddle, { selection: { panel: 'query', from: 12, to: 21 } });
  expect(request.query).toBe(fiddle.query);
  expect(selectedPart(request, request.selection)).toMatchObject({
    schema: 'S',
    query: '         \n  SELECT 2;',
  });
});

test('a selection of everything is a run of the whole script', () => {
  const selection = { panel: 'query', from: 0, to: fiddle.query.length };
  expect(runRequest(fiddle, { selection })).not.toHaveProperty('selection');
});

test('a part is asked for by its name, and is traced as the whole would be', () => {
  expect(runRequest(fiddle, { part: 'paid' })).toMatchObject({ part: 'paid', trace: true });
  expect(runRequest(fiddle, {})).not.toHaveProperty('part');
});
