import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Cell, Change, ChangeKind } from '../tables/table';
import { ChangelogTable } from './changelog-table';

const seeded = { seed: 20240101, numRuns: 300 };
const cell = fc.constantFrom<Cell>(null, '', 'null', 'a', 'a,b', '"');
const anyChange = fc.record({
  kind: fc.constantFrom<ChangeKind>('+I', '-U', '+U', '-D'),
  values: fc.tuple(cell, cell),
});
const adds = ({ kind }: Change) => kind.startsWith('+');
const sorted = (rows: Cell[][]) => rows.map((row) => JSON.stringify(row)).sort();
const valuesOf = (table: ChangelogTable) => table.rows().map((row) => row.values);

function fold(changes: Change[], key: number[] = []) {
  const table = new ChangelogTable(key);
  for (const change of changes) table.apply(change);
  return table;
}

/** `'+I a, -U a'` as changes of one column. */
function changelog(text: string) {
  return text.split(', ').map((entry) => {
    const [kind, ...values] = entry.split(' ');
    return { kind: kind as ChangeKind, values };
  });
}

describe('ChangelogTable', () => {
  it('retracts exactly one of several equal rows', () => {
    const table = fold(changelog('+I 1, +I 1, +I 1, -U 1, +U 2'));
    expect(valuesOf(table).flat().sort()).toEqual(['1', '1', '2']);
  });

  it('keeps an updated row in its place, under its id', () => {
    const table = fold(changelog('+I a, +I b, +I c, -U b, +U B'));
    expect(table.rows()).toEqual([
      { id: 0, values: ['a'], change: 0 },
      { id: 1, values: ['B'], change: 4 },
      { id: 2, values: ['c'], change: 2 },
    ]);
  });

  it('leaves a row out between its -U and its +U', () => {
    const table = fold(changelog('+I a, +I b, -U a'));
    expect([table.size, valuesOf(table)]).toEqual([1, [['b']]]);
  });

  it('replaces and deletes by key, whatever the other columns hold', () => {
    const table = fold(changelog('+I a 1, +I b 1, +U a 2, -D b 9, +I a 3'), [0]);
    expect(valuesOf(table)).toEqual([['a', '3']]);
  });

  it('holds the multiset that any changelog leaves', () => {
    fc.assert(
      fc.property(fc.array(anyChange, { size: 'medium' }), (changes) => {
        const left: string[] = [];
        for (const change of changes) {
          const row = JSON.stringify(change.values);
          if (adds(change)) left.push(row);
          else if (left.includes(row)) left.splice(left.indexOf(row), 1);
        }
        const table = fold(changes);
        expect(sorted(valuesOf(table))).toEqual(left.sort());
        expect(table.size).toBe(left.length);
      }),
      seeded,
    );
  });

  it('holds the last row of each key that any changelog leaves', () => {
    fc.assert(
      fc.property(fc.array(anyChange, { size: 'medium' }), (changes) => {
        const left = new Map<Cell, Cell[]>();
        for (const change of changes) {
          if (adds(change)) left.set(change.values[0], change.values);
          else left.delete(change.values[0]);
        }
        const table = fold(changes, [0]);
        expect(sorted(valuesOf(table))).toEqual(sorted([...left.values()]));
        expect(table.size).toBe(left.size);
      }),
      seeded,
    );
  });

  it('gives the same rows by index, whenever it is read', () => {
    fc.assert(
      fc.property(fc.array(anyChange), (changes) => {
        const table = new ChangelogTable();
        for (const [index, change] of changes.entries()) {
          table.apply(change);
          const rows = Array.from({ length: table.size }, (_, at) => table.rowAt(at));
          expect(rows).toEqual(fold(changes.slice(0, index + 1)).rows());
        }
      }),
      seeded,
    );
  });

  it('gives every row its own id and the change that wrote it', () => {
    const keys = fc.constantFrom<number[]>([], [0], [1, 0]);
    fc.assert(
      fc.property(fc.array(anyChange, { size: 'medium' }), keys, (changes, key) => {
        const rows = fold(changes, key).rows();
        expect(new Set(rows.map((row) => row.id)).size).toBe(rows.length);
        for (const row of rows) expect(changes[row.change]?.values).toBe(row.values);
      }),
      seeded,
    );
  });
});
