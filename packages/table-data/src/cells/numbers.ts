import { counted, refuse, type CellProblem } from './cell-problem';
import { INTEGER_BITS, type IntegerKind } from './data-type';

const NUMBER = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?$/i;

/** A number's digits, with no leading zeros in `whole` and no trailing zeros in `fraction`. */
export interface Digits {
  sign: '' | '-';
  whole: string;
  fraction: string;
}

export function withoutTrailingZeros(digits: string): string {
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return digits.slice(0, end);
}

export function readDigits(text: string): Digits | null {
  const match = NUMBER.exec(text);
  if (!match) return null;
  const [, sign, before = '', after = '', exponent = '0'] = match;
  const point = before.length + Number(exponent);
  const digits = '0'.repeat(Math.max(0, -point)) + (before + after).padEnd(point, '0');
  const whole = digits.slice(0, Math.max(0, point)).replace(/^0+/, '');
  const fraction = withoutTrailingZeros(digits.slice(Math.max(0, point)));
  return { sign: sign === '-' && (whole || fraction) ? '-' : '', whole, fraction };
}

function notANumber(text: string): CellProblem {
  const separated = /^[+-]?\d[\d,. ']*$/.test(text);
  const advice = separated ? '; write it like 1234.5, with no thousands separator' : '';
  return refuse(text, `is not a number${advice}`);
}

export function readInteger(text: string, kind: IntegerKind): string | CellProblem {
  const digits = readDigits(text);
  if (!digits) return notANumber(text);
  if (digits.fraction) return refuse(text, `is not a whole number, which ${kind} needs`);
  const canonical = digits.sign + (digits.whole || '0');
  const bound = 1n << BigInt(INTEGER_BITS[kind] - 1);
  if (digits.whole.length > 19 || BigInt(canonical) < -bound || BigInt(canonical) >= bound) {
    return refuse(text, `is outside the range of ${kind}, ${-bound} to ${bound - 1n}`);
  }
  return canonical;
}

export function readDecimal(text: string, precision: number, scale: number): string | CellProblem {
  const digits = readDigits(text);
  if (!digits) return notANumber(text);
  const { sign, whole, fraction } = digits;
  const holds = `DECIMAL(${precision}, ${scale}) holds`;
  if (fraction.length > scale) {
    return refuse(text, `has ${counted(fraction.length, 'decimal place')}; ${holds} ${scale}`);
  }
  if (whole.length > precision - scale) {
    const found = counted(whole.length, 'digit');
    return refuse(text, `has ${found} before the point; ${holds} ${precision - scale}`);
  }
  return sign + (whole || '0') + (scale > 0 ? `.${fraction.padEnd(scale, '0')}` : '');
}

/** The number with the fewest digits that is the same FLOAT. */
function shortestFloat(value: number): number {
  const float = Math.fround(value);
  for (let digits = 1; digits <= 9; digits++) {
    const candidate = Number(float.toPrecision(digits));
    if (Math.fround(candidate) === float) return candidate;
  }
  return float;
}

/** Spelt as Java spells it, so that equal values have equal text. */
export function readFloating(text: string, kind: 'FLOAT' | 'DOUBLE'): string | CellProblem {
  if (/^nan$/i.test(text)) return 'NaN';
  if (/^[+-]?inf(inity)?$/i.test(text)) return text.startsWith('-') ? '-Infinity' : 'Infinity';
  if (!NUMBER.test(text)) return notANumber(text);
  const value = kind === 'FLOAT' ? shortestFloat(Number(text)) : Number(text);
  if (!Number.isFinite(value)) return refuse(text, `is outside the range of ${kind}`);
  if (value === 0) return text.startsWith('-') ? '-0.0' : '0.0';
  const plain = Math.abs(value) >= 1e-3 && Math.abs(value) < 1e7;
  const [mantissa = '', exponent] = (plain ? String(value) : value.toExponential()).split('e');
  const pointed = mantissa.includes('.') ? mantissa : `${mantissa}.0`;
  return exponent === undefined ? pointed : `${pointed}E${Number(exponent)}`;
}
