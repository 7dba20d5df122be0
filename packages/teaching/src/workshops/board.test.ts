import { expect, it } from 'vitest';
import { classPages, groupTroubles, normalizeCode, padWork } from './index';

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

it('names a group by its commonest message, and counts those that are only like it', () => {
  const pads = ['prize', 'total', 'total'].map((name, id) => stuck(id, 'error', `No '${name}'`));
  expect(groupTroubles(pads)).toMatchObject([{ message: "No 'total'", alike: 1 }]);
});

it('shows a pad as passed only if all who have worked in it have', () => {
  const learner = (one, two) => ({ work: { one: { status: one }, two: { status: two } } });
  expect(padWork([learner('stuck', 'passed'), learner('passed', 'passed'), { work: {} }])).toEqual({
    one: { status: 'stuck' },
    two: { status: 'passed' },
  });
});

it('reads a code however it is typed', () => {
  expect(normalizeCode(' k7m-2qx ')).toBe('K7M2QX');
});

it('puts a pushed fiddle after the page that it was pushed from', () => {
  const pushed = [
    { page: 'pushed/1', after: 'a/one' },
    { page: 'pushed/2', after: 'other/one' },
    { page: 'pushed/3', after: 'pushed/1' },
  ];
  const pages = classPages({ id: 'a', pages: [{ id: 'one' }, { id: 'two' }] }, pushed);
  expect(pages.map(({ id }) => id)).toEqual(['a/one', 'pushed/1', 'pushed/3', 'a/two']);
});
