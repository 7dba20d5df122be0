import { runFiddle } from '@streamfiddle/testing';
import { describe, expect, test } from 'vitest';
import { SCHEMA } from './functions.fixture';

describe('with no jar', () => {
  test('a function that is only declared is a notice', async () => {
    const run = await runFiddle({ schema: SCHEMA, query: 'DROP FUNCTION access; SELECT 1' });
    expect(run.status).toBe('finished');
    expect(run.notices.map(({ message }) => message)).toContainEqual(
      expect.stringMatching(/shout is declared, but cannot be called.*--jar/),
    );
  });

  test('a call is refused at its place, with the way to supply the jar', async () => {
    const query = 'SELECT who,\n  SHOUT(line) FROM lines';
    expect((await runFiddle({ schema: SCHEMA, query })).error).toMatchObject({
      code: 'NOT_ALLOWED',
      message: expect.stringMatching(/fixture\.Functions\$Shout.*--jar/),
      line: 2,
      column: 3,
    });
  });
});
