export type DecimalMark = 'point' | 'comma';

const PLAIN = /^[+-]?(\d+(\.\d+)?|\.\d+)(e[+-]?\d{1,3})?$/i;
const SPECIAL = /^(nan|[+-]?inf(inity)?)$/i;
const SPELLINGS: Record<DecimalMark, RegExp> = {
  point: /^(\d*|[1-9]\d{0,2}(?:[,_]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d+))?(e[+-]?\d{1,3})?$/i,
  comma: /^(\d*|[1-9]\d{0,2}(?:[._]\d{3})+)(?:,(\d+))?(e[+-]?\d{1,3})?$/i,
};
const IP_ADDRESS = /^([12]?\d?\d\.){3}[12]?\d?\d$/;
/** Longer text is no number that a column could hold. */
const MOST_CHARACTERS = 80;

export const CURRENCY = /[$€£¥₹]/;

/** Takes off what surrounds the digits: a currency sign, and a minus in any of its spellings. */
function unwrap(written: string): { sign: string; digits: string } {
  const text = written
    .replace(/[０-９．，－]/g, (wide) => wide.normalize('NFKC'))
    .replace(/[−–]/, '-')
    .replace(/^([-(]?)[$€£¥₹]\s?|\s?[$€£¥₹]$/, '$1');
  const negative = /^\((.+)\)$|^-(.+)$|^(.+)-$/.exec(text);
  const digits = negative ? (negative[1] ?? negative[2] ?? negative[3] ?? '') : text;
  // Ordinary spaces also group telephone numbers, which have no decimals.
  const groups = /[.,]/.test(digits) ? /[\s'’]/g : /[\u00a0\u202f\u2009'’]/g;
  return { sign: negative ? '-' : '', digits: digits.replace(groups, '_') };
}

/** A number as people write it, rewritten with a point and no grouping. Null if it is none. */
export function plainNumber(written: string, mark: DecimalMark): string | null {
  if (written.length > MOST_CHARACTERS) return null;
  if (PLAIN.test(written) && (mark === 'point' || !written.includes('.'))) return written;
  if (SPECIAL.test(written)) return written;
  if (!/[\d０-９]/.test(written) || IP_ADDRESS.test(written)) return null;
  const { sign, digits } = unwrap(written);
  const [, whole, fraction, exponent = ''] = SPELLINGS[mark].exec(digits) ?? [];
  if (whole === undefined || (whole === '' && fraction === undefined)) return null;
  return `${sign}${whole.replace(/\D/g, '')}${fraction ? `.${fraction}` : ''}${exponent}`;
}

/** The marks that the cells show, the commoner first: 1,5 and 1.5 tell, while 1,500 does not. */
export function decimalMarksOf(cells: readonly (string | null)[]): DecimalMark[] {
  const counts = new Map<DecimalMark, number>();
  for (const cell of cells) {
    if (cell === null || !/[.,．，]/.test(cell)) continue;
    const point = plainNumber(cell, 'point') !== null;
    if (point === (plainNumber(cell, 'comma') !== null)) continue;
    const mark = point ? 'point' : 'comma';
    counts.set(mark, (counts.get(mark) ?? 0) + 1);
  }
  return [...counts].sort((a, b) => b[1] - a[1]).map(([mark]) => mark);
}

/** Whether one mark makes it a thousand times what the other does, as with 1.200. */
export function isAmbiguousNumber(cell: string | null): cell is string {
  if (cell === null || !/[.,．，]/.test(cell)) return false;
  return plainNumber(cell, 'point') !== null && plainNumber(cell, 'comma') !== null;
}

/** 1.200 beside 950 groups thousands: as decimals they would be 1.2, or else 950.000. */
export function suggestsGrouping(cells: readonly (string | null)[]): boolean {
  return (
    cells.some((cell) => isAmbiguousNumber(cell) && /0\D*$/.test(cell)) &&
    cells.some((cell) => cell !== null && /^[^\d.,]*[1-9]\d{0,2}[^\d.,]*$/.test(cell))
  );
}

export function isSpecialNumber(text: string): boolean {
  return SPECIAL.test(text);
}

export function looksLikeNumber(text: string): boolean {
  return (plainNumber(text, 'point') ?? plainNumber(text, 'comma')) !== null;
}
