import { expect, test } from 'vitest';
import { ruleProgress } from './rule-progress';

const words = (rule, offline = false) =>
  ruleProgress({ status: 'running', place: null, lag: 0, doubts: [], ...rule }, 10, offline).words;

test('a rule is up to date only if nothing speaks against that', () => {
  expect(words({ lag: 10 })).toBe('up to date');
  expect(words({}, true)).toBe('not connected');
  expect(words({ doubts: [{ kind: 'resumed' }] })).toBe('alerts may be missing');
  expect(words({ lag: 1200, doubts: [{ kind: 'late' }] })).toBe('1,200 behind, events came late');
});

test('a rule that waits is given its place', () => {
  expect(words({ status: 'queued' })).toBe('starting');
  expect(words({ status: 'queued', place: 3 })).toBe('waiting, number 3 in line');
});
