import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formatEventTime, parseEventTime } from './event-time';

const NOON = Date.UTC(2024, 0, 1, 12);

describe('formatEventTime', () => {
  it.each([
    [NOON, 'UTC', '2024-01-01 12:00:00.000'],
    [-1, 'UTC', '1969-12-31 23:59:59.999'],
    [NOON, 'GMT+08:00', '2024-01-01 20:00:00.000'],
    [NOON, 'GMT-03:30', '2024-01-01 08:30:00.000'],
    [NOON, 'Asia/Kolkata', '2024-01-01 17:30:00.000'],
    [Date.UTC(2024, 6, 1, 12), 'Europe/Berlin', '2024-07-01 14:00:00.000'],
    [2 ** 63, 'UTC', 'the end of time'],
    [-(2 ** 63), 'Europe/Berlin', 'the start of time'],
  ])('shows %d in %s as %s', (epochMs, zone, text) => {
    expect(formatEventTime(epochMs, zone)).toBe(text);
  });
});

describe('parseEventTime', () => {
  it.each([
    ['2024-01-01 12:00', 'UTC', NOON],
    [' 2024-01-01T12:00:00.5 ', 'UTC', NOON + 500],
    ['2024-01-01 12:00:00.123999999', 'UTC', NOON + 123],
    ['2024-01-01 13:00:00', 'Europe/Berlin', NOON],
    ['2024-01-01T12:00:00Z', 'Europe/Berlin', NOON],
    ['2024-01-01 14:00:00+02:00', 'UTC', NOON],
  ])('reads %j in %s', (text, zone, epochMs) => {
    expect(parseEventTime(text, zone)).toBe(epochMs);
  });

  it.each(['', 'noon', '1704110400', '2024-13-01 12:00', '2024-02-30 12:00', '2024-01-01 25:00'])(
    'takes %j for no timestamp',
    (text) => {
      expect(parseEventTime(text)).toBeNull();
    },
  );

  it('reads back what is shown, on both sides of a change of the clocks', () => {
    const zone = fc.constantFrom('UTC', 'GMT+08:00', 'Europe/Berlin', 'America/Los_Angeles');
    const day = fc.constantFrom(...['03-10', '03-31', '10-27', '11-03']);
    fc.assert(
      fc.property(zone, day, fc.nat(86_400_000), (zone, day, ms) => {
        // An hour that occurs twice has one text, so it is the text that must come back.
        const text = formatEventTime(Date.parse(`2024-${day}T00:00Z`) + ms, zone);
        expect(formatEventTime(parseEventTime(text, zone)!, zone)).toBe(text);
      }),
      { seed: 20240101, numRuns: 200 },
    );
  });
});
