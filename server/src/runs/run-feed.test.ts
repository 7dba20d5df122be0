import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { RunFeed } from './run-feed';

const lines = (first, count, text = '') =>
  Array.from({ length: count }, (_, index) =>
    JSON.stringify({ seq: first + index, type: 'notice', text }),
  );
const seqs = (events) => events.map(({ seq }) => seq);

test('whatever is announced, lost, repeated or read, memory only ever gives the very next events', () => {
  const arrival = fc.record({
    announced: fc.boolean(),
    first: fc.integer({ min: 1, max: 20 }),
    count: fc.integer({ min: 1, max: 6 }),
    behind: fc.nat(2),
  });
  fc.assert(
    fc.property(fc.array(arrival), fc.nat(25), (arrivals, cursor) => {
      const feed = new RunFeed();
      for (const { announced, first, count, behind } of arrivals) {
        if (announced) feed.append(lines(first, count));
        else
          feed.absorb({
            lines: lines(first, count),
            lastSeq: first + count - 1 + behind,
            ended: false,
          });
      }
      const given = seqs(feed.after(cursor));
      expect(given).toEqual(given.map((_, index) => cursor + 1 + index));
    }),
    { seed: 3, numRuns: 500 },
  );
});

test('a page that one reader fetched serves the next from memory', () => {
  const feed = new RunFeed();
  feed.append(lines(3, 2));
  feed.absorb({ lines: lines(1, 3), lastSeq: 3, ended: false });
  expect(seqs(feed.after(0))).toEqual([1, 2, 3, 4]);
  expect(feed.head).toEqual({ lastSeq: 4, ended: false });
});

test('memory holds only the end of a long log', () => {
  const feed = new RunFeed();
  feed.append(lines(1, 100, 'x'.repeat(50_000)));
  expect(feed.after(50)).toEqual([]);
  expect(seqs(feed.after(98))).toEqual([99, 100]);
});

test('memory holds only the last seconds of a slow log', () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const feed = new RunFeed();
  for (const seq of [1, 2, 3]) {
    feed.append(lines(seq, 1));
    vi.advanceTimersByTime(6000);
  }
  expect(feed.after(0)).toEqual([]);
  expect(seqs(feed.after(1))).toEqual([2, 3]);
});

test('a crowd is woken once for a burst, and a lone reader at once', async () => {
  async function seenBy(readers) {
    const feed = new RunFeed();
    const woken = Array.from({ length: readers }, () => feed.changed().then(() => feed.after(0)));
    feed.append(lines(1, 1));
    await Promise.resolve();
    feed.append(lines(2, 1));
    return seqs((await Promise.all(woken))[0]);
  }
  expect(await seenBy(1)).toEqual([1]);
  expect(await seenBy(1000)).toEqual([1, 2]);
});
