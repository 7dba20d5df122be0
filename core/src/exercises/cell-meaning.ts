import type { Cell } from '../tables/table';

const NUMERIC = /^(ARRAY<)*(TINYINT|SMALLINT|INT|BIGINT|DECIMAL|FLOAT|DOUBLE)\b/;
const NUMBER = /-?\d+(?:\.\d+)?(?:E[+-]?\d+)?/gi;

/** Digits that survive summing the same floating-point numbers in another order. */
const RELIABLE_DIGITS = { FLOAT: 6, DOUBLE: 12 };

/** One spelling for each number, worked out on the text so that no digit is lost. */
function exactNumber(text: string): string {
  const [mantissa = '', power = '0'] = text.replace(/^-/, '').toUpperCase().split('E');
  const [whole = '', fraction = ''] = mantissa.split('.');
  const digits = (whole + fraction).replace(/^0+/, '');
  let length = digits.length;
  while (digits[length - 1] === '0') length--;
  if (length === 0) return '0e0';
  const exponent = Number(power) - fraction.length + digits.length - length;
  return `${text.startsWith('-') ? '-' : ''}${digits.slice(0, length)}e${exponent}`;
}

function roundedNumber(text: string, digits: number): string {
  const exact = exactNumber(text);
  if (!exact.includes('e-')) return exact;
  // Only the fraction is forgiven: whole parts that differ are never the same number.
  const wholeDigits = Math.trunc(Math.abs(Number(text))).toFixed(0).length;
  return exactNumber(Number(text).toPrecision(Math.min(Math.max(digits, wholeDigits + 2), 100)));
}

/** What a learner would call a value of the type; null for the rarer types. */
export function typeFamily(type: string): string | null {
  if (type.startsWith('ARRAY')) return 'an array';
  if (NUMERIC.test(type)) return 'a number';
  if (type.startsWith('TIMESTAMP')) return 'a timestamp';
  if (type.startsWith('DATE')) return 'a date';
  return /^(STRING|VARCHAR|CHAR)\b/.test(type) ? 'a string' : null;
}

/**
 * Reads the cells of two columns that are being compared, so that equal values give equal text:
 * 3, 3.00 and 3.0E0 are one number, and 10:00:00 is 10:00:00.000. Strings are left alone.
 */
export function cellMeaning(expectedType: string, actualType: string): (cell: Cell) => Cell {
  const types = [expectedType, actualType];
  if (types.every((type) => NUMERIC.test(type))) {
    const inexact = (['FLOAT', 'DOUBLE'] as const).find((name) =>
      types.some((type) => type.includes(name)),
    );
    const spell = (text: string): string =>
      inexact ? roundedNumber(text, RELIABLE_DIGITS[inexact]) : exactNumber(text);
    return (cell) => cell?.replace(NUMBER, spell) ?? null;
  }
  if (types.every((type) => type.startsWith('TIME'))) {
    return (cell) => cell?.replace(/\.0+$|(\.\d*[1-9])0+$/, '$1') ?? null;
  }
  return (cell) => cell;
}
