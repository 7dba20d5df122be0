import { expect, test } from 'vitest';
import { z } from 'zod';
import { validatorCompiler } from './validation';

const validate = validatorCompiler({
  httpPart: 'body',
  schema: z.object({
    name: z.string().trim().min(1).max(4),
    nick: z.string().min(1, 'Type your name').optional(),
    limits: z.object({ rows: z.int().positive() }).optional(),
    mode: z.enum(['batch', 'streaming']).optional(),
    code: z.string().regex(/^\d+$/).optional(),
  }),
});

test.each([
  [{}, 'name: is missing.'],
  [{ name: '  ' }, 'name: must not be empty.'],
  [{ name: 'Annika' }, 'name: must have at most 4 characters.'],
  [{ name: 4, mode: 'x' }, 'name: must be text. mode: must be "batch" or "streaming".'],
  [{ name: 'Ana', limits: { rows: 0 } }, 'limits.rows: must be more than 0.'],
  [{ name: 'Ana', code: 'x' }, 'code: is not in a form that is accepted.'],
  [{ name: 'Ana', nick: '' }, 'Type your name.'],
  [[], 'body: must be a JSON object.'],
])('%j is refused in plain words', (input, message) => {
  expect(validate(input).error).toMatchObject({ status: 400, code: 'BAD_REQUEST', message });
});
