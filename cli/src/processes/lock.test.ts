import { mkdtempSync, readdirSync, readlinkSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { lockHolder, tryLock } from './lock';

const ENDED_PROCESS = `${process.pid}@never`;

function abandonedLock() {
  const folder = mkdtempSync(join(tmpdir(), 'streamfiddle-lock-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  symlinkSync(ENDED_PROCESS, join(folder, 'lock'));
  return join(folder, 'lock');
}

test('an abandoned lock is taken once, even if its last breaker was killed too', () => {
  const path = abandonedLock();
  symlinkSync(ENDED_PROCESS, `${path}.breaking`);
  expect(tryLock(path)).not.toBeNull();
  expect(tryLock(path)).toBeNull();
  expect(lockHolder(path)).toBe(process.pid);
  expect(readdirSync(dirname(path))).toEqual(['lock']);
});

test('a lock that another process is breaking is left to it', () => {
  const path = abandonedLock();
  tryLock(`${path}.breaking`);
  expect(tryLock(path)).toBeNull();
  expect(readlinkSync(path)).toBe(ENDED_PROCESS);
});
