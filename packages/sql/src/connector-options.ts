import { type Declaration, declaredColumnNames, optionValue } from './declarations';

/** `#` stands for each column's name. */
const COMMON_OPTIONS: ReadonlyMap<string, string> = new Map([
  [
    'datagen',
    `rows-per-second number-of-rows fields.#.kind fields.#.min fields.#.max fields.#.start
     fields.#.end fields.#.length fields.#.max-past fields.#.null-rate`,
  ],
  ['faker', 'rows-per-second number-of-rows fields.#.expression fields.#.null-rate'],
  ['kafka', 'topic format properties.bootstrap.servers scan.startup.mode'],
  ['upsert-kafka', 'topic key.format value.format properties.bootstrap.servers'],
  ['filesystem', 'path format'],
  ['jdbc', 'url table-name'],
  ['print', 'print-identifier'],
  ['blackhole', ''],
]);

export const COMMON_CONNECTORS: readonly string[] = [...COMMON_OPTIONS.keys()];

/** The options that people most often give this table's connector. */
export function commonOptions(table: Declaration): string[] {
  const keys = COMMON_OPTIONS.get(optionValue(table, 'connector') ?? '')?.match(/\S+/g) ?? [];
  const columns = declaredColumnNames(table);
  return keys.flatMap((key) =>
    key.includes('#') ? columns.map((name) => key.split('#').join(name)) : key,
  );
}
