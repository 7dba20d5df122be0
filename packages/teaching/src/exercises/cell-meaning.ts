import type { Cell, Column } from '@streamfiddle/core/tables';
import {
  isNumeric,
  typeOf,
  type DataType,
  readDisplayText,
  isJsonObject,
  type Json,
} from '@streamfiddle/table-data/cells';

const NUMBER = /-?\d+(?:\.\d+)?(?:E[+-]?\d+)?/gi;

/** Digits that survive summing the same floating-point numbers in another order. */
const RELIABLE_DIGITS = { FLOAT: 6, DOUBLE: 12 };
/** Flink rounds a DECIMAL quotient or average, to this many places or more. */
const QUOTIENT_SCALE = 6;

const FAMILIES: Partial<Record<DataType['kind'], string>> = {
  ARRAY: 'an array',
  TIMESTAMP: 'a timestamp',
  TIMESTAMP_LTZ: 'a timestamp',
  DATE: 'a date',
  STRING: 'a string',
};

type Meaning = (value: Json) => Json;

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

/** Rounds half away from zero, as Flink does. */
function toScale(exact: string, scale: number): string {
  const [digits = '', exponent = ''] = exact.replace(/^-/, '').split('e');
  const excess = -Number(exponent) - scale;
  if (excess <= 0) return exact;
  const unit = 10n ** BigInt(excess);
  const rounded = (BigInt(digits) + unit / 2n) / unit;
  return exactNumber(`${exact.startsWith('-') ? '-' : ''}${rounded}E-${scale}`);
}

function numberMeaning(types: DataType[]): (text: string) => string {
  const inexact = (['FLOAT', 'DOUBLE'] as const).find((name) =>
    types.some(({ kind }) => kind === name),
  );
  const scale = Math.min(...types.map((type) => ('scale' in type ? type.scale : Infinity)));
  return (text) =>
    text.replace(NUMBER, (number) => {
      const exact = inexact ? roundedNumber(number, RELIABLE_DIGITS[inexact]) : exactNumber(number);
      return scale >= QUOTIENT_SCALE ? toScale(exact, scale) : exact;
    });
}

function ofText(meaning: (text: string) => string): Meaning {
  return (value) => (typeof value === 'string' ? meaning(value) : value);
}

function ofItems(meanings: (index: number) => Meaning | undefined): Meaning {
  return (value) =>
    Array.isArray(value) ? value.map((item, index) => meanings(index)?.(item) ?? item) : value;
}

/** Entries have no order. */
function ofEntries(ofKey: Meaning, ofValue: Meaning): Meaning {
  return (value) =>
    isJsonObject(value)
      ? Object.entries(value)
          .map(([key, item]) => JSON.stringify([ofKey(key), ofValue(item)]))
          .sort()
      : value;
}

function meaningOf(a: DataType, b: DataType): Meaning {
  const asWritten: Meaning = (value) => value;
  if (isNumeric(a) && isNumeric(b)) return ofText(numberMeaning([a, b]));
  if (a.kind.startsWith('TIME') && b.kind.startsWith('TIME')) {
    return ofText((text) => text.replace(/\.0+$|(\.\d*[1-9])0+$/, '$1'));
  }
  if (a.kind === 'ARRAY' && b.kind === 'ARRAY') {
    const element = meaningOf(a.element, b.element);
    return ofItems(() => element);
  }
  if (a.kind === 'ROW' && b.kind === 'ROW') {
    const fields = a.fields.map(({ type }, at) => meaningOf(type, b.fields[at]?.type ?? type));
    return ofItems((index) => fields[index]);
  }
  if (a.kind === 'MAP' && b.kind === 'MAP') {
    return ofEntries(meaningOf(a.key, b.key), meaningOf(a.value, b.value));
  }
  if (a.kind === 'MULTISET' && b.kind === 'MULTISET') {
    return ofEntries(meaningOf(a.element, b.element), asWritten);
  }
  return asWritten;
}

/** What a learner would call a value of the type; null for the rarer types. */
export function typeFamily(column: Column): string | null {
  const type = typeOf(column);
  return isNumeric(type) ? 'a number' : (FAMILIES[type.kind] ?? null);
}

/**
 * Reads the cells of two columns that are being compared, so that equal values give equal text:
 * 3, 3.00 and 3.0E0 are one number, and 10:00:00 is 10:00:00.000, within other values too. Strings
 * are left alone.
 */
export function cellMeaning(expected: Column, actual: Column): (cell: Cell) => Cell {
  const type = typeOf(expected);
  const meaning = meaningOf(type, typeOf(actual));
  return (cell) => {
    if (cell === null || type.kind === 'STRING') return cell;
    // A string's own commas and brackets can hide the parts of a value.
    const value = meaning(readDisplayText(cell, type) ?? cell);
    return typeof value === 'string' ? value : JSON.stringify(value);
  };
}
