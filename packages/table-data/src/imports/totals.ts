import type { Cell } from '@streamfiddle/core/tables';
import { plainNumber, type DecimalMark } from '../reading/spelt-numbers';
import { filled, isValue, type FileRecord } from './file-records';
import type { ImportNotice } from './import-schema';

/** What pivot tables call their last row. No data is named so. */
const GRAND_TOTAL =
  /^(grand total|gesamt(ergebnis|summe)|total g[ée]n[ée]ral|total geral|totale complessivo|eindtotaal|totalsumma|suma końcowa|genel toplam|общий итог|総計|总计|총합계):?$/iu;
const WORDS =
  '(sub)?totals?|totale|totaal|totalt|sum|summe|summa|suma|somme|soma|gesamt|insgesamt|zwischensumme|ergebnis|razem|celkem|toplam|yhteensä|összesen|итого?|всего|合計|合计|小計|小计|합계';
const TOTAL = new RegExp(`^(${WORDS}):?$`, 'iu');
/** As in "Bonn Ergebnis" and "Total Bonn". */
const SUBTOTAL = new RegExp(`^(${WORDS}):? | (${WORDS}):?$`, 'iu');
const MARKS: readonly DecimalMark[] = ['point', 'comma'];

const labelOf = ({ cells }: FileRecord): string | undefined =>
  cells.find((cell) => cell !== null && !isValue(cell)) ?? undefined;

function numberOf(cell: Cell | undefined, mark: DecimalMark): number {
  return Number(plainNumber(cell ?? '', mark) ?? NaN);
}

/** The cells of a row that are the sum of those above them, as far as floating point tells. */
function sumsIn(row: FileRecord, above: readonly FileRecord[]): string[] {
  return row.cells.filter((cell, at): cell is string =>
    MARKS.some((mark) => {
      const total = numberOf(cell, mark);
      if (!total) return false;
      const parts = above.map(({ cells }) => numberOf(cells[at], mark)).filter(Boolean);
      const sum = parts.reduce((a, b) => a + b, 0);
      // A spreadsheet adds the exact values, and shows them rounded.
      const places = plainNumber(cell ?? '', mark)?.split('.')[1]?.length;
      const slack = places ? Math.min(parts.length / 2, 2) * 10 ** -places : 0;
      return parts.length > 0 && Math.abs(sum - total) <= slack + Math.abs(total) * 1e-12;
    }),
  );
}

/** Whether a last row is a total whatever it is called; 1, 2 and 3 are not. */
function addsUp(last: FileRecord, above: readonly FileRecord[]): boolean {
  if (above.length < 2) return false;
  const sums = sumsIn(last, above);
  const digits = sums.join('').replace(/\D/g, '').length;
  const repeated = (sum: string): boolean => above.some(({ cells }) => cells.includes(sum));
  return !sums.every(repeated) && digits + Math.min(above.length, 4) >= 4;
}

/** It leaves blank what the row above fills, or has a word where that has a value. */
function standsApart(row: FileRecord, above: FileRecord): boolean {
  const label = row.cells.indexOf(labelOf(row) ?? '');
  return filled(row).length < filled(above).length || isValue(above.cells[label]);
}

/** Leaves out the rows that are surely totals or subtotals, and names those that may be. */
export function withoutTotals(rows: FileRecord[], notices: ImportNotice[]): FileRecord[] {
  const data: FileRecord[] = [];
  const [left, doubted]: [FileRecord[], FileRecord[]] = [[], []];
  const end = rows.findLastIndex(({ cells }) => cells.some(isValue));
  let groupStart = 0;

  function judge(row: FileRecord, at: number): FileRecord[] {
    const label = row.cells.find(
      (cell) => cell !== null && [GRAND_TOTAL, TOTAL, SUBTOTAL].some((words) => words.test(cell)),
    );
    const previous = data.at(-1);
    if (!label && at !== end) return data;
    const values = filled(row).filter(isValue).length;
    if (values === 0 && at !== rows.length - 1) return data;
    if (!previous) {
      const leads = label && !SUBTOTAL.test(label) && addsUp(row, rows.slice(1));
      return leads ? left : data;
    }
    if (label && GRAND_TOTAL.test(label)) return left;
    if (at < end) {
      const group = data.slice(groupStart);
      groupStart = data.length;
      const sums = sumsIn(row, group).length;
      const sure = standsApart(row, previous) ? sums > 0 : sums === values && addsUp(row, group);
      return sure ? left : data;
    }
    const apart = standsApart(row, previous);
    const bare = filled(row).length <= values + 1;
    if (!label)
      return addsUp(row, data) ? (apart && bare && data.length > 2 ? left : doubted) : data;
    if (addsUp(row, data) || (apart && sumsIn(row, data.slice(groupStart)).length > 0)) return left;
    if (!TOTAL.test(label) || !bare) return data;
    return apart ? left : doubted;
  }

  rows.forEach((row, at) => {
    const verdict = judge(row, at);
    verdict.push(row);
    if (verdict === doubted) data.push(row);
  });
  if (left[0]) {
    const lines = left.slice(0, 5).map(({ line }) => line);
    const message =
      left.length === 1
        ? `Line ${left[0].line} looks like a row of totals, and was left out.`
        : `${left.length} rows of totals were left out: lines ${lines.join(', ')}${left.length > 5 ? ' and more' : ''}.`;
    notices.push({ message, skipped: true });
  }
  for (const row of doubted) {
    notices.push({
      message: `Line ${row.line} looks like a row of totals, and was kept; delete it if it is no data.`,
      row: data.indexOf(row) + 1,
    });
  }
  return data;
}
