import { MASK, maskRanges, mayHoldSecret, secretRanges } from '@streamfiddle/sql/secrets';
import { FieldValues, type Place } from './field-values';
import { DATE, NUMBER } from './pseudonyms';

/** A credential in a table's messages. */
export interface MessageSecret {
  table: string;
  field: string;
  value: string;
}

/** So that the message still fits a column of numbers. */
const MASKED_NUMBER = '0';

/** Masks a value that is a credential by its field's name, or that holds one by its form. */
export function maskValue(value: string, place: Place, found: (secret: string) => void): string {
  if (value === '' || value === MASK || value === MASKED_NUMBER) return value;
  if (place.secret && !DATE.test(value)) {
    found(value);
    return NUMBER.test(value) ? MASKED_NUMBER : MASK;
  }
  const ranges = mayHoldSecret(value) ? secretRanges(value) : [];
  for (const { from, to } of ranges) found(value.slice(from, to));
  return maskRanges(value, ranges);
}

/** The credentials in one value of a field or a column. */
export function secretsInValue(field: string, text: string): string[] {
  const secrets: string[] = [];
  const values = new FieldValues((value, place) =>
    maskValue(value, place, (secret) => secrets.push(secret)),
  );
  values.inText(text, values.placeOf(field));
  return secrets;
}
