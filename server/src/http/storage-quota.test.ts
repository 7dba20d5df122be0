import { expect, test } from 'vitest';
import { addressOf, StorageQuota } from './storage-quota';

const MEGABYTE = 2 ** 20;
const HOUR_MS = 3_600_000;

test('an allowance is used up, comes back over a day, and is never more than a day’s', () => {
  let now = 0;
  const quota = new StorageQuota(24, () => now);
  const spend = (megabytes, address = '192.0.2.1') => quota.spend(address, megabytes * MEGABYTE);
  spend(21);
  expect(() => spend(6)).toThrow('may store 24 MB a day. There is room for this in 180 min');
  spend(24, '192.0.2.2');
  now += 3 * HOUR_MS;
  spend(6);
  expect(() => spend(0.01)).toThrow();
  spend(-6);
  spend(6);
  now += 100 * HOUR_MS;
  spend(24);
  expect(() => spend(0.01)).toThrow();
});

test('the addresses of one IPv6 network share an allowance', () => {
  const quota = new StorageQuota(1, () => 0);
  quota.spend('2001:db8::1', MEGABYTE);
  expect(() => quota.spend('2001:db8::2', 1)).toThrow();
});

test('a forwarded address counts only behind a trusted proxy', () => {
  const request = {
    headers: { 'x-forwarded-for': '192.0.2.1, 192.0.2.2' },
    socket: { remoteAddress: '127.0.0.1' },
  };
  expect([true, false].map((trust) => addressOf(request, trust))).toEqual([
    '192.0.2.1',
    '127.0.0.1',
  ]);
});
