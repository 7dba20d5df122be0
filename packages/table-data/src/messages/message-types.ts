import { writeIdentifier } from '@streamfiddle/sql';
import { isJsonNumber, isJsonObject, type Json, type JsonObject } from '../cells/json';
import { keysOf, valuesAt } from '../imports/json-records';
import { numberType } from '../reading/number-column';

export type TimestampStandard = 'SQL' | 'ISO-8601';

/** Objects with more keys than this between them are maps. */
const MOST_FIELDS = 50;
const DEEPEST = 16;
const DATE = /^\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])$/;
const TIMESTAMP = /^(.{10})([ T])(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.(\d{1,9}))?(Z?)$/;

/** Chooses only types that Flink's formats read from these very values. */
export class TypeChooser {
  /** One option serves a whole format, so the first timestamp decides, and others stay text. */
  standard: TimestampStandard | null = null;

  fieldsOf(objects: readonly JsonObject[], depth = 0): { name: string; type: string }[] {
    return keysOf(objects)
      .filter((name) => /^.+$/.test(name) && name.trim() !== '')
      .map((name) => ({ name, type: this.typeOf(valuesAt(objects, name), depth) }));
  }

  typeOf(values: readonly Json[], depth = 0): string {
    const present = values.filter((value) => value !== null);
    if (present.length === 0 || depth > DEEPEST) return 'STRING';
    if (present.every((value) => typeof value === 'boolean')) return 'BOOLEAN';
    if (present.every(isJsonNumber)) return numberType(present.map(({ value }) => value));
    if (present.every((value) => typeof value === 'string')) return this.#typeOfText(present);
    if (present.every((value) => Array.isArray(value))) {
      return `ARRAY<${this.typeOf(present.flat(), depth + 1)}>`;
    }
    if (!present.every(isJsonObject)) return 'STRING';
    const fields = keysOf(present).length > MOST_FIELDS ? [] : this.fieldsOf(present, depth + 1);
    if (fields.length > 0) {
      return `ROW<${fields.map(({ name, type }) => `${writeIdentifier(name)} ${type}`).join(', ')}>`;
    }
    const entries = present.flatMap((object) => Object.values(object));
    return `MAP<STRING, ${this.typeOf(entries, depth + 1)}>`;
  }

  #typeOfText(texts: string[]): string {
    if (texts.every((text) => DATE.test(text))) return 'DATE';
    const times = texts.map((text) => TIMESTAMP.exec(text));
    const [, , gap, , zone] = times[0] ?? [];
    const standard = gap === 'T' ? 'ISO-8601' : 'SQL';
    const alike = times.every(
      (it) => DATE.test(it?.[1] ?? '') && it?.[2] === gap && it?.[4] === zone,
    );
    if (!alike || (this.standard ??= standard) !== standard) return 'STRING';
    const precision = Math.max(3, ...times.map((time) => time?.[3]?.length ?? 0));
    return `${zone ? 'TIMESTAMP_LTZ' : 'TIMESTAMP'}(${precision})`;
  }
}
