import { counted, quoted } from '../cells/cell-problem';
import { isPlaceholder } from '../reading/missing-values';
import { filled, isBlank, isValue, SAMPLE_RECORDS, type FileRecord } from './file-records';
import type { ImportNotice } from './import-schema';
import { withoutTotals } from './totals';

const UNIT =
  /^([([].{1,20}[)\]]|in \S{1,8}|[%‰$€£¥₹#]|°[CF]?|[kmcµd]?(g|m|l|s|W|Wh|V|A|Hz|Pa|J|N|B)[²³23]?|[MGT](B|W|Wh|Hz)|hPa|t|h|min|sec|lbs?|oz|ft|mi|mph|bar|ppm|rpm|dB|\S{1,4}\/\S{1,4}|T?EUR|USD|GBP|CHF|JPY|[Ee]uros?|St(ü|ue)ck|Stk\.?|pcs\.?|units?|count|days|hours|seconds|[YJyj]{4}\W[Mm]{2}\W[DTdt]{2})$/u;
const UNITS_LABEL = /^(units?|einheit(en)?|unités?|unidad(es)?|unità|eenheid):?$/i;

/** Whether the first row has no value, and only names what the numbers below it count. */
function startsWithUnits([first, ...below]: FileRecord[]): boolean {
  if (!first || first.cells.some(isValue)) return false;
  const sample = below.slice(0, SAMPLE_RECORDS);
  const holdsValues = (at: number): boolean => {
    const cells = sample.map((row) => row.cells[at]).filter(Boolean);
    return cells.filter(isValue).length > cells.length / 2;
  };
  const words = first.cells.flatMap((cell, at) =>
    cell === null || isPlaceholder(cell) ? [] : [{ cell, overValues: holdsValues(at) }],
  );
  const overValues = words.filter((word) => word.overValues);
  const others = words.filter((word) => !word.overValues);
  if (!others.every(({ cell }) => UNIT.test(cell) || UNITS_LABEL.test(cell))) return false;
  return overValues.length > 1 || overValues.some(({ cell }) => UNIT.test(cell));
}

/** A gap in a single column is a NULL. Other blank rows are likelier to be a spreadsheet's. */
function withoutBlanks(rows: FileRecord[], width: number, notices: ImportNotice[]): FileRecord[] {
  const end = width === 1 ? rows.findLastIndex((row) => !isBlank(row)) : -1;
  const gap = rows.findIndex((row, at) => at < end && isBlank(row));
  if (gap !== -1) {
    const message = `Line ${rows[gap]?.line ?? 0} is blank, and was read as NULL.`;
    notices.push({ message, row: gap + 1 });
  }
  const isSkipped = (row: FileRecord, at: number): boolean => at > end && isBlank(row);
  const skipped = rows.filter(isSkipped);
  if (skipped[0]) {
    const message = `Skipped ${counted(skipped.length, 'blank row')}, from line ${skipped[0].line}.`;
    notices.push({ message, skipped: true });
  }
  return rows.filter((row, at) => !isSkipped(row, at));
}

/** The rows below a header, without those that are blank, units or totals. */
export function dataRows(all: FileRecord[], width: number, notices: ImportNotice[]): FileRecord[] {
  const rows = withoutBlanks(all, width, notices);
  const [first] = rows;
  if (!first || !startsWithUnits(rows)) return withoutTotals(rows, notices);
  const units = quoted(filled(first).join(', '));
  notices.push({
    message: `Line ${first.line} looks like a row of units, ${units}, and was left out.`,
    skipped: true,
  });
  return withoutTotals(rows.slice(1), notices);
}
