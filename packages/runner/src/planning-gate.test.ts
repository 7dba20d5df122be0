import { deferred } from '@streamfiddle/core/async';
import { expect, test } from 'vitest';
import { PlanningGate } from './planning-gate';

const NEVER = new AbortController().signal;

test('a statement that plans for long holds up neither runs nor checks, and can still be stopped', async () => {
  const gate = new PlanningGate(2);
  const [run, check] = [deferred(), deferred()];
  const stopping = new AbortController();
  const slowRun = gate.forRun()(() => run.promise, stopping.signal);
  const slowCheck = gate.forValidation(() => check.promise, NEVER);

  const quick = [gate.forRun(), gate.forValidation].map((admit) =>
    admit(async () => 'planned', NEVER),
  );
  expect(await Promise.all(quick)).toEqual(['planned', 'planned']);

  stopping.abort(new Error('Stopped.'));
  await expect(slowRun).rejects.toThrow('Stopped.');
  check.resolve('checked');
  expect(await slowCheck).toBe('checked');
});
