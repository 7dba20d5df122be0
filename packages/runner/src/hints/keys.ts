import type { Fix } from '@streamfiddle/core/runs';
import { optionValue, quoteString, writeIdentifier } from '@streamfiddle/sql';
import { addElement, type Edit, replace, setOptions } from './edits';
import { declarationOf, type PanelDeclaration, type Scene } from './scene';

const CHANGELOG_FORMAT = /^(debezium|canal|maxwell|ogg)-/;

const PLAIN_KAFKA_OPTION = /^(scan\.startup\..*|key\.fields|sink\.(partitioner|semantic))$/;

/** Removes each option with the comma before it, so the first one stays. */
export function removeOptions(table: PanelDeclaration, matches: (key: string) => boolean): Edit[] {
  const options = [...table.options];
  return options.flatMap(([key, { value }], index) => {
    const before = options[index - 1]?.[1].value;
    return matches(key) && before
      ? [{ panel: table.panel, from: before.to, to: value.to, insert: '' }]
      : [];
  });
}

/** Turns 'format' into 'value.format'. A format's own options carry the same prefix as it does. */
export function toValueFormat(table: PanelDeclaration): Edit[] {
  const format = optionValue(table, 'value.format') ?? optionValue(table, 'format');
  return [...table.options].flatMap(([name, { key }]) => {
    const bare = name === 'format' || (format !== undefined && name.startsWith(`${format}.`));
    const prefixed = `value.${name}`;
    return bare && !table.options.has(prefixed) ? replace(table, [key], quoteString(prefixed)) : [];
  });
}

/** Flink's plain Kafka connector takes no key, and upsert-kafka no start position. */
export function toUpsertKafka(scene: Scene, table: PanelDeclaration): Edit[] {
  return [
    ...toValueFormat(table),
    ...removeOptions(table, (key) => PLAIN_KAFKA_OPTION.test(key)),
    ...setOptions(scene, table, {
      connector: 'upsert-kafka',
      ...(table.options.has('key.format') ? {} : { 'key.format': 'json' }),
    }),
  ];
}

/** Gives a declared table this primary key, and a connector that can have one. */
export function declareKey(scene: Scene, name: string, columns: string[]): Fix | undefined {
  const table = declarationOf(scene, name);
  if (!table?.elements.length || columns.length === 0) return undefined;
  const list = columns.map(writeIdentifier).join(', ');
  const edits = addElement(scene, table, `PRIMARY KEY (${list}) NOT ENFORCED`);
  const format = optionValue(table, 'value.format') ?? optionValue(table, 'format') ?? '';
  if (optionValue(table, 'connector') === 'kafka' && !CHANGELOG_FORMAT.test(format)) {
    return {
      label: `Use upsert-kafka, keyed by ${list}`,
      edits: [...edits, ...toUpsertKafka(scene, table)],
    };
  }
  const mode =
    optionValue(table, 'changelog.mode') === 'append'
      ? setOptions(scene, table, { 'changelog.mode': 'upsert' })
      : [];
  return { label: `Add PRIMARY KEY (${list})`, edits: [...edits, ...mode] };
}
