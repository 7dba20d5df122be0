import { expect, test } from 'vitest';
import { AlertFeed } from './alert-feed';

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
