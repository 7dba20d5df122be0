import type { Cell, Column } from '@streamfiddle/core/tables';
import { counted } from '@streamfiddle/table-data/cells';
import type { ComparedRow, RowComparison } from '@streamfiddle/test-files/rows';
import { TextGrid } from '../running/text-grid';

export type Mask = (text: string) => string;

const SHOWN_ROWS = 20;
const LONGEST_CELL = 200;

type Pair = [missing: ComparedRow | undefined, unexpected: ComparedRow | undefined];

function differing(a: ComparedRow, b: ComparedRow): number[] {
  return [...a.identities.keys()].filter((at) => a.identities[at] !== b.identities[at]);
}

/** Puts each missing row beside the unexpected one that is most like it, if half of its cells are. */
function paired({ missing, unexpected, columns }: RowComparison): Pair[] {
  const left = unexpected.slice(0, 50 * SHOWN_ROWS);
  const pairs = missing.slice(0, SHOWN_ROWS).map((row): Pair => {
    const distances = left.map(
      (other) => differing(row, other).length + (row.kind === other.kind ? 0 : 0.5),
    );
    const least = Math.min(...distances);
    const isAlike = least <= Math.ceil(columns.length / 2);
    return [row, isAlike ? left.splice(distances.indexOf(least), 1)[0] : undefined];
  });
  return [...pairs, ...left.slice(0, SHOWN_ROWS).map((row): Pair => [undefined, row])];
}

/** So that the only cells which look different are those that are. */
function speltLike(model: ComparedRow, row: ComparedRow): ComparedRow {
  const apart = differing(model, row);
  return {
    ...row,
    values: row.values.map((cell, at) => (apart.includes(at) ? cell : (model.values[at] ?? null))),
  };
}

/** Quotes show what the eye would miss. */
function shownCell(cell: Cell, mask: Mask): Cell {
  if (cell === null) return null;
  const text = mask(cell);
  const cut = text.length > LONGEST_CELL ? `${text.slice(0, LONGEST_CELL)}…` : text;
  return /^$|^\s|\s$|^<NULL>$/.test(cut) ? `"${cut}"` : cut;
}

function gridOf(
  columns: Column[],
  rows: [string, ComparedRow][],
  isChangelog: boolean,
  mask: Mask,
): string[] {
  const lead = ['', ...(isChangelog ? ['_kind'] : [])].map((name) => ({ name, type: 'STRING' }));
  const cells = rows.map(([label, { kind, values }]) => [
    label,
    ...(isChangelog ? [kind] : []),
    ...values.map((cell) => shownCell(cell, mask)),
  ]);
  return new TextGrid([...lead, ...columns]).write(cells).trimEnd().split('\n');
}

const seen = (text: string): string => text.normalize('NFKC').replace(/\p{Cf}/gu, '');

/** For two cells that differ in a way that is hard to see. */
function adviceOnCells(wanted: Cell, got: Cell): string | null {
  if (wanted === null || got === null) {
    const isLikeNull = /^(|<?null>?)$/i.test(wanted ?? got ?? '');
    return isLikeNull ? 'write NULL as an empty cell, and empty text as ""' : null;
  }
  if (seen(wanted) !== seen(got)) return null;
  const [ours, theirs] = [Array.from(wanted), Array.from(got)];
  const at = [...ours, ''].findIndex((character, index) => character !== theirs[index]);
  const code = (character: string | undefined): string =>
    character
      ? `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`
      : 'nothing';
  return `the texts only look alike: character ${at + 1} is ${code(theirs[at])}, and ${code(ours[at])} is expected`;
}

function adviceOn(pairs: Pair[], columns: Column[]): string[] {
  const advice = new Map<number, string>();
  for (const [wanted, got] of pairs) {
    for (const at of wanted && got ? differing(wanted, got) : []) {
      const said = adviceOnCells(wanted?.values[at] ?? null, got?.values[at] ?? null);
      if (said && !advice.has(at)) advice.set(at, `In ${columns[at]?.name ?? ''}, ${said}.`);
    }
  }
  return [...advice.values()];
}

/** What differs, in a sentence and as rows. */
export function reportRows(
  comparison: RowComparison,
  isChangelog: boolean,
  mask: Mask,
): { summary: string; lines: string[] } {
  const { columns, missing, unexpected, disorder, actual, misfits } = comparison;
  const noun = isChangelog ? 'change' : 'row';
  if (disorder) {
    const rows: [string, ComparedRow][] = [
      ['expected', disorder.expected],
      ['got', disorder.actual],
    ];
    return {
      summary: `has the right changes in another order, from change ${disorder.actual.index + 1} on`,
      lines: gridOf(columns, rows, true, mask),
    };
  }
  const pairs = paired(comparison);
  const rows = pairs.flatMap(([wanted, got]): [string, ComparedRow][] => {
    if (wanted && got)
      return [
        ['expected', speltLike(got, wanted)],
        ['got', got],
      ];
    return wanted ? [['missing', wanted]] : got ? [['unexpected', got]] : [];
  });
  const unshown = missing.length + unexpected.length - rows.length;
  const names = new Set(pairs.flatMap(([a, b]) => (a && b ? differing(a, b) : [])));
  const allPaired = unshown === 0 && names.size > 0 && pairs.every(([a, b]) => a && b);
  const counts = [
    ...(missing.length > 0 ? [`lacks ${counted(missing.length, noun)}`] : []),
    ...(unexpected.length > 0 ? [`has ${counted(unexpected.length, `unexpected ${noun}`)}`] : []),
  ];
  const summary = allPaired
    ? `has ${counted(pairs.length, noun)} with another ${columns
        .filter((_, at) => names.has(at))
        .map(({ name }) => name)
        .join(', ')}`
    : actual.length === 0
      ? `is empty, and should have ${counted(missing.length, noun)}`
      : counts.join(' and ');
  return {
    summary,
    lines: [
      ...gridOf(columns, rows, isChangelog, mask),
      ...(unshown > 0 ? [`and ${unshown.toLocaleString('en')} more`] : []),
      ...misfits,
      ...adviceOn(pairs, columns),
    ],
  };
}
