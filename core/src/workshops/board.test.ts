import { expect, it } from 'vitest';
import { groupTroubles, normalizeCode } from '.';

const stuck = (id, kind, message, page = 'a/one') => ({
  id,
  learners: [],
  work: { [page]: { status: 'stuck', attempts: 1, trouble: { kind, message } } },
});

it('groups errors that differ only in names and places, the commonest first', () => {
  const groups = groupTroubles([
    stuck('1', 'error', "Expression 'shop' is not being grouped"),
    stuck('2', 'error', "Line 1: Column 'cup' not found in any table"),
    stuck('3', 'error', "Line 12: Column 'kups' not found in any table Did you mean 'cups'?"),
    stuck('4', 'error', "Line 1: Column 'cup' not found in any table", 'a/two'),
    stuck('5', 'wrong', '1 row missing.'),
    stuck('6', 'wrong', '2 rows missing.'),
    { id: '7', learners: [], work: { 'a/one': { status: 'passed', attempts: 2, trouble: null } } },
  ]);
  expect(groups.map(({ pads }) => pads.map(({ id }) => id).join())).toEqual([
    '2,3',
    '1',
    '4',
    '5',
    '6',
  ]);
});

it('reads a code however it is typed', () => {
  expect(normalizeCode(' k7m-2qx ')).toBe('K7M2QX');
});
