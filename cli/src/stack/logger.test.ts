import { expect, test } from 'vitest';
import { describeError } from './logger';

test('a failed query is logged with its cause and without its parameters', () => {
  const query = 'insert into rooms values ($1)';
  const failed = Object.assign(new Error(`Failed query: ${query}\nparams: host-token`), {
    query,
    params: ['host-token'],
    cause: new Error('connect ECONNREFUSED'),
  });
  expect(describeError(failed)).toMatchObject({
    query,
    cause: { message: 'connect ECONNREFUSED' },
  });
  expect(JSON.stringify(describeError(failed))).not.toContain('host-token');
});
