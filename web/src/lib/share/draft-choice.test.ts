import { expect, test } from 'vitest';
import { TabDrafts } from './draft-choice';

const fiddle = (query, rest = {}) => ({
  schema: '',
  query,
  mode: 'streaming',
  data: {},
  keepOpen: false,
  ...rest,
});

test('examples that are only tried share one draft, apart from the work', () => {
  const drafts = new TabDrafts(fiddle('first example'));
  const own = drafts.changed(fiddle('mine'), false);
  const tried = Array.from({ length: 10 }, (_, n) => [
    drafts.changed(fiddle(`example ${n}`), true),
    drafts.changed(fiddle(`example ${n}`, { mode: 'batch' }), false),
  ]).flat();
  expect(own.tried).toBe(false);
  expect(tried.every((draft) => draft.tried && draft.id === tried[0].id)).toBe(true);
  expect(tried[0].id).not.toBe(own.id);
  expect(drafts.changed(fiddle('mine'), true)).toEqual(own);
  expect(drafts.changed(fiddle('one more'), true)).toEqual(tried[0]);
});

test('editing an example’s rows makes it work, which the next example leaves alone', () => {
  const drafts = new TabDrafts(fiddle('example'));
  const edited = drafts.changed(fiddle('example', { data: { t: 'n\n1' } }), false);
  expect(edited.tried).toBe(false);
  expect(drafts.changed(fiddle('another'), true).id).not.toBe(edited.id);
});

test('another tab’s draft is copied, and the copy is still work', () => {
  const drafts = new TabDrafts(fiddle('example'));
  drafts.opened(fiddle('theirs'), { id: 'other', tried: false }, false);
  drafts.changed(fiddle('another'), true);
  const back = drafts.changed(fiddle('theirs'), true);
  expect(back.tried).toBe(false);
  expect(back.id).not.toBe('other');
});
