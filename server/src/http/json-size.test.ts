import fc from 'fast-check';
import { expect, test } from 'vitest';
import { hasTooManyValues } from './json-size';

test('values are counted, and nothing that stands inside a text', () => {
  const text = fc.string({ unit: fc.constantFrom(...'",[{\\a') });
  fc.assert(
    fc.property(fc.array(text, { minLength: 1 }), (texts) => {
      const json = JSON.stringify(texts);
      expect(hasTooManyValues(json, texts.length)).toBe(false);
      expect(hasTooManyValues(json, texts.length - 1)).toBe(true);
    }),
    { seed: 18 },
  );
});

test('depth counts like length', () => {
  expect(hasTooManyValues('['.repeat(100_001))).toBe(true);
});
