import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatInterval } from './duration';
import { firstOpenWindow, windowsHolding } from './window';

test('the windows of a moment are those found by trying every one', () => {
  const small = (min, max) => fc.integer({ min, max });
  const cases = fc.record({
    kind: fc.constantFrom('tumble', 'hop', 'cumulate'),
    stride: small(1, 7),
    parts: small(1, 4),
    offsetMs: small(-9, 9),
    time: small(-40, 40),
    watermark: small(-60, 60),
  });
  const agrees = ({ kind, stride, parts, offsetMs, time, watermark }) => {
    const sizeMs = stride * parts;
    const shape = { kind, sizeMs, slideMs: stride, stepMs: stride, offsetMs };
    const all = [];
    for (let n = -100; n < 100; n++) {
      const start = offsetMs + n * (kind === 'hop' ? stride : sizeMs);
      for (let part = kind === 'cumulate' ? 1 : parts; part <= parts; part++)
        all.push({ start, end: start + part * stride });
    }
    const holding = all.filter(({ start, end }) => start <= time && time < end);
    expect(windowsHolding(shape, time)).toEqual(holding);
    expect(firstOpenWindow(shape, time, watermark)).toEqual(
      holding.find(({ end }) => end - 1 > watermark) ?? null,
    );
  };
  fc.assert(fc.property(cases, agrees), { seed: 1, numRuns: 300 });
});

test('a daily window follows the wall clock over a change to summer time', () => {
  const day = { kind: 'tumble', sizeMs: 86_400_000, offsetMs: 0 };
  expect(windowsHolding(day, Date.parse('2024-03-31T12:00Z'), 'Europe/Berlin')).toEqual([
    { start: Date.parse('2024-03-30T23:00Z'), end: Date.parse('2024-03-31T22:00Z') },
  ]);
});

test('lengths of time are spelt exactly', () => {
  expect([0, 1, 1500, 90_000, 120_000, -28_800_000].map(formatInterval)).toEqual([
    '0 s',
    '1 ms',
    '1.5 s',
    '90 s',
    '2 min',
    '-8 h',
  ]);
});
