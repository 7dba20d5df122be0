import { expect, it } from 'vitest';
import { readSeatLink } from './seat-link';

const TOKEN = 'abcdefghijkmnpqrstuvwxyz23';

it.each([
  [' k7m-2qx ', '/w/K7M2QX'],
  ['http://10.0.0.2:3000/w/k7m2qx', '/w/K7M2QX'],
  [`https://example.com/w/K7M2QX#${TOKEN} `, `/w/K7M2QX#${TOKEN}`],
  [`https://example.com/w/K7M2QX/teach#${TOKEN}`, `/w/K7M2QX/teach#${TOKEN}`],
  ['https://example.com/w/K7M2QX/teach', '/w/K7M2QX'],
])('%s leads to %s', (typed, path) => {
  expect(readSeatLink(typed)).toEqual({ code: 'K7M2QX', path });
});
