import type { FastifySchemaCompiler } from 'fastify';
import type { z } from 'zod';
import { Refusal } from './refusal';

const FAULTS_NAMED = 3;

const KINDS: Record<string, string> = {
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  object: 'a JSON object',
  record: 'a JSON object',
};

function amount(size: number | bigint, origin: string): string {
  const unit = { string: 'character', array: 'item' }[origin];
  const figure = size.toLocaleString('en');
  return unit ? `${figure} ${unit}${size === 1 ? '' : 's'}` : figure;
}

/** Completes "field: …". A schema's own message takes precedence. */
function plainWords(issue: z.core.$ZodRawIssue): string {
  switch (issue.code) {
    case 'invalid_type':
      if (issue.input === undefined) return 'is missing';
      return `must be ${KINDS[issue.expected] ?? `of type ${issue.expected}`}`;
    case 'too_small': {
      const counted = issue.origin === 'string' || issue.origin === 'array';
      if (counted && issue.minimum === 1) return 'must not be empty';
      const bound = issue.inclusive === false ? 'more than' : 'at least';
      return `must ${counted ? 'have' : 'be'} ${bound} ${amount(issue.minimum, issue.origin)}`;
    }
    case 'too_big': {
      const counted = issue.origin === 'string' || issue.origin === 'array';
      const bound = issue.inclusive === false ? 'less than' : 'at most';
      return `must ${counted ? 'have' : 'be'} ${bound} ${amount(issue.maximum, issue.origin)}`;
    }
    case 'invalid_value':
      return `must be ${issue.values.map((value) => JSON.stringify(value)).join(' or ')}`;
    case 'unrecognized_keys':
      return `has no field ${issue.keys.slice(0, FAULTS_NAMED).join(' or ')}`;
    default:
      return 'is not in a form that is accepted';
  }
}

/** A message that begins with a capital is a sentence for people, and needs no field's name. */
function describe({ path, message }: z.core.$ZodIssue, part: string): string {
  const told = /^\p{Lu}/u.test(message) ? message : `${path.join('.') || part}: ${message}`;
  return told.endsWith('.') ? told : `${told}.`;
}

/** Checks a part of a request against its zod schema, and refuses it in plain words. */
export const validatorCompiler: FastifySchemaCompiler<z.ZodType> =
  ({ schema, httpPart = 'request' }) =>
  (input: unknown) => {
    const result = schema.safeParse(input, { error: plainWords });
    if (result.success) return { value: result.data };
    const faults = result.error.issues.slice(0, FAULTS_NAMED);
    const message = [...new Set(faults.map((issue) => describe(issue, httpPart)))].join(' ');
    return { error: new Refusal(400, 'BAD_REQUEST', message) };
  };
