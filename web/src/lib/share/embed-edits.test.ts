import fc from 'fast-check';
import { expect, test } from 'vitest';
import { editsFragment, withEdits } from './embed-edits';

const text = fc.string({ unit: 'grapheme' });
const fiddles = fc.record({
  schema: text,
  query: text,
  mode: fc.constantFrom('streaming', 'batch'),
  keepOpen: fc.boolean(),
  data: fc.dictionary(fc.constantFrom('t', 'u', 'constructor'), text),
});
const plain = { schema: '', query: 'q', mode: 'batch', keepOpen: false, data: {} };

test('any edits survive a link', () => {
  const property = fc.property(fiddles, fiddles, (saved, edited) => {
    const { hash } = new URL(`http://localhost/f/code${editsFragment(saved, edited)}`);
    expect(withEdits(saved, hash)).toEqual(edited);
  });
  fc.assert(property, { seed: 12 });
});

test('only what changed travels, and what cannot is known', () => {
  const large = { ...plain, data: { t: 'n\n' + '1\n'.repeat(1e6) } };
  expect(editsFragment(large, { ...large, query: 'other' }).length).toBeLessThan(300);
  expect(editsFragment(plain, large)).toBeNull();
  expect(withEdits(plain, editsFragment(plain, plain).slice(0, -9))).toBeNull();
});
