import { expect, test } from 'vitest';
import { AlertFeed, currentAlerts } from './alert-feed';

function feedOf(...ids) {
  const feed = new AlertFeed();
  const rules = ids.map((id) => ({ id, runId: `run-${id}`, startedAt: 0, clearedSeq: 0 }));
  let seq = 0;
  const apply = (rule, body) => feed.apply(rule, { seq: ++seq, at: seq, ...body });
  return {
    feed,
    rules,
    apply,
    declare: (rule, key = []) => apply(rule, { type: 'result', result: 0, columns: [], key }),
    put: (rule, ...changes) =>
      apply(rule, {
        type: 'rows',
        result: 0,
        rows: changes.map((text) => ({ kind: text.slice(0, 2), values: text.slice(3).split(' ') })),
      }),
    shown: (of = rules) =>
      feed.alerts(of).map(({ ruleId, values, state }) => `${ruleId}: ${values.join(' ')} ${state}`),
  };
}

test('an update replaces its alert, and a retraction strikes out exactly one', () => {
  const { feed, rules, declare, put, shown } = feedOf('a');
  declare(rules[0]);
  put(rules[0], '+I x 1', '+I y 1', '+I y 1');
  const { id } = feed.alerts(rules).at(-1);
  put(rules[0], '-D y 1', '-U x 1');
  put(rules[0], '+U x 2');
  expect(shown()).toEqual(['a: x 2 updated', 'a: y 1 retracted', 'a: y 1 raised']);
  expect(feed.alerts(rules)[0].id).toBe(id);
});

test('with a key, a row replaces the alert that has it', () => {
  const { rules, declare, put, shown } = feedOf('a');
  declare(rules[0], [0]);
  put(rules[0], '+I x 1', '+U x 2');
  expect(shown()).toEqual(['a: x 2 updated']);
});

test("rules share one order, and a noisy one does not push out another's alerts", () => {
  const { rules, declare, put, shown } = feedOf('quiet', 'noisy');
  rules.forEach((rule) => declare(rule));
  put(rules[0], '+I old');
  for (let count = 0; count < 2000; count++) put(rules[1], `+I ${count}`);
  put(rules[0], '+I new');
  expect(shown()).toHaveLength(502);
  expect([shown()[0], shown()[1], shown().at(-1)]).toEqual([
    'quiet: new raised',
    'noisy: 1999 raised',
    'quiet: old raised',
  ]);
});

test('clearing hides an alert until it changes, and a restart voids all', () => {
  const { rules, apply, declare, put, shown } = feedOf('a');
  declare(rules[0]);
  put(rules[0], '+I x 1', '+I y 1');
  const cleared = [{ ...rules[0], clearedSeq: 2 }];
  expect(shown(cleared)).toEqual([]);
  put(rules[0], '-U x 1', '+U x 2');
  expect(shown(cleared)).toEqual(['a: x 2 updated']);
  apply(rules[0], { type: 'restarted' });
  expect(shown()).toEqual([]);
});

test('a list that is held still loses the alerts that are cleared, or whose rule starts over', () => {
  const { feed, rules, declare, put } = feedOf('a', 'b', 'c');
  rules.forEach((rule) => declare(rule));
  rules.forEach((rule) => put(rule, `+I ${rule.id}`));
  const held = feed.alerts(rules);
  const [a, b, c] = rules;
  const now = [{ ...a, clearedSeq: 6 }, { ...b, runId: 'another' }, c];
  expect(currentAlerts(held, now).map(({ ruleId }) => ruleId)).toEqual(['c']);
});

test('a feed that wants few alerts finds an old one, but not one that has changed since', () => {
  const feed = new AlertFeed(({ values }) => values[1] === 'old');
  const rule = { id: 'a', runId: 'a', startedAt: 0, clearedSeq: 0 };
  const others = Array.from({ length: 2000 }, (_, key) => [`${key}`, 'new']);
  const rows = [['x', 'old'], ['y', 'old'], ...others, ['y', 'new']];
  feed.apply(rule, { seq: 1, at: 0, type: 'result', result: 0, columns: [], key: [0] });
  expect(feed.hasGaps(rule)).toBe(false);
  feed.apply(rule, {
    seq: 3,
    at: 0,
    type: 'rows',
    result: 0,
    rows: rows.map((values) => ({ kind: '+U', values })),
  });
  expect(feed.alerts([rule]).map(({ values }) => values)).toEqual([['x', 'old']]);
  expect([feed.overflows(rule), feed.hasGaps(rule)]).toEqual([false, true]);
});

test('the count of an updating rule is that of its alerts since they were cleared', () => {
  const { feed, rules, declare, put } = feedOf('a');
  declare(rules[0]);
  put(rules[0], '+I x 1', '+I y 1', '+I z 1');
  const cleared = { ...rules[0], clearedSeq: 2, uncleared: null };
  expect(feed.count(cleared)).toEqual({ alerts: 0, orMore: false });
  put(rules[0], '-U x 1', '+U x 2', '-D y 1');
  expect(feed.count(cleared)).toEqual({ alerts: 1, orMore: false });
  for (let count = 0; count < 600; count++) put(rules[0], `+I ${count}`);
  expect(feed.count(cleared)).toEqual({ alerts: 500, orMore: true });
});
