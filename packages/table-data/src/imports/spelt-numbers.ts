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

/** The mark that the first telling cell shows: 1,5 and 1.5 tell, while 1,500 does not. */
export function decimalMarkOf(cells: readonly (string | null)[]): DecimalMark | null {
  for (const cell of cells) {
    if (cell === null || !/[.,]/.test(cell)) continue;
    const point = plainNumber(cell, 'point') !== null;
    if (point !== (plainNumber(cell, 'comma') !== null)) return point ? 'point' : 'comma';
  }
  return null;
}

export function isSpecialNumber(text: string): boolean {
  return SPECIAL.test(text);
}

export function looksLikeNumber(text: string): boolean {
  return (plainNumber(text, 'point') ?? plainNumber(text, 'comma')) !== null;
}
