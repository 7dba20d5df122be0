import { connectorTraits } from '@streamfiddle/core/tables';
import { isWord, optionValue, quoteString, tableName, tokenValue } from '@streamfiddle/sql';
import { typeOf } from '@streamfiddle/table-data/cells';
import { type Advice, type Diagnosis, phrase, says } from '../diagnosis';
import { insertAfter, replace, setOptions, switchMode } from '../edits';
import { removeOptions, toUpsertKafka, toValueFormat } from '../keys';
import { declarationOf, type PanelDeclaration, type Scene, tableNamed } from '../scene';
import { placeOfTable, sourceNames } from '../sources';
import { closestSpelling, code, listOf } from '../spelling';

type Options = Record<string, string>;

/** A table that a real connector refuses, as it is written. */
interface Refused {
  table: PanelDeclaration;
  connector: string;
  /** With those that it has from LIKE. */
  options: Options;
  reading: boolean;
}

const BROKERS = { 'properties.bootstrap.servers': 'kafka.example.com:9092' };

/** What each connector cannot do without, with values to be replaced by one's own. */
function neededOptions(connector: string, name: string): Options | undefined {
  const needed: Record<string, Options> = {
    kafka: { topic: name, ...BROKERS, format: 'json' },
    'upsert-kafka': { topic: name, ...BROKERS, 'key.format': 'json', 'value.format': 'json' },
    jdbc: { url: 'jdbc:postgresql://db.example.com/db', 'table-name': name },
    filesystem: { path: `/data/${name}`, format: 'csv' },
  };
  return Object.hasOwn(needed, connector) ? needed[connector] : undefined;
}

/** Either of a pair will do. */
const ALTERNATIVES: Options = {
  topic: 'topic-pattern',
  format: 'value.format',
  'value.format': 'format',
  'scan.startup.mode': 'properties.group.id',
};

function ofRefusedTable(
  when: RegExp,
  advise: (scene: Scene, refused: Refused, ...groups: string[]) => Advice | null,
): Diagnosis {
  return {
    when,
    advise(scene, ...groups) {
      const messages = scene.failure.causes.map(({ message }) => message).join('\n');
      const [, use, path = ''] = /for (reading|writing) table '(.+?)'/.exec(messages) ?? [];
      const name = tableName(path.split('.'));
      const table = declarationOf(scene, name);
      const { connector, options = {} } = tableNamed(scene, name) ?? {};
      if (!table || !connector || !neededOptions(connector, name)) return null;
      const refused = { table, connector, options, reading: use === 'reading' };
      const advice = advise(scene, refused, ...groups);
      return advice && { place: table.nameTokens, panel: table.panel, ...advice };
    },
  };
}

/** The connector names one missing option at a time, and the fix adds them all. */
function missingOptions(scene: Scene, refused: Refused): Advice | null {
  const { table, connector, options, reading } = refused;
  const has = (key = ''): boolean => Object.hasOwn(options, key) || table.options.has(key);
  const start = connector === 'kafka' && reading ? { 'scan.startup.mode': 'earliest-offset' } : {};
  const missing = Object.entries({ ...neededOptions(connector, table.name), ...start }).filter(
    ([key]) => !has(key) && !has(ALTERNATIVES[key]),
  );
  const renames = connector === 'upsert-kafka' ? toValueFormat(table) : [];
  const edits = [...renames, ...setOptions(scene, table, Object.fromEntries(missing))];
  if (edits.length === 0) return null;
  const keys = [...missing.map(([key]) => key), ...(renames.length > 0 ? ['value.format'] : [])];
  return {
    hint: `${code(table.name)} needs ${listOf(keys)}.`,
    fix: { label: keys.length === 1 ? `Add '${keys.join()}'` : 'Add the missing options', edits },
  };
}

function noConsumerGroup(scene: Scene, { table }: Refused): Advice {
  return {
    hint: 'Unless told otherwise, a topic is read from where its consumer group left off: name a group, or say where to start.',
    fix: {
      label: 'Start at the earliest offset',
      edits: setOptions(scene, table, { 'scan.startup.mode': 'earliest-offset' }),
    },
  };
}

function unsupportedOptions(
  _: Scene,
  { table }: Refused,
  given: string,
  taken: string,
): Advice | null {
  const unsupported = given.trim().split('\n');
  const known = taken.split('\n').map((line) => line.split(' ')[0] ?? '');
  const misprefixed = unsupported.flatMap((key) => {
    const meant = [`value.${key}`, key.replace(/^value\./, '')].find((it) => known.includes(it));
    const option = table.options.get(key);
    return meant && option && !table.options.has(meant) ? { meant, token: option.key } : [];
  });
  const [first] = misprefixed;
  if (first) {
    return {
      hint: "A format's options carry the same prefix as the option that names it: `value.` with `value.format`, and none with `format`.",
      place: [first.token],
      fix: {
        label: misprefixed.length === 1 ? `Change to '${first.meant}'` : 'Correct the prefixes',
        edits: misprefixed.map(({ meant, token }) => replace(table, [token], quoteString(meant))),
      },
    };
  }
  const [key = ''] = unsupported;
  const option = table.options.get(key);
  // A slip of the pen has a diagnosis of its own.
  if (!option || closestSpelling(key, known)) return null;
  const edits = removeOptions(table, (each) => each === key);
  return {
    hint: `This connector has no ${code(key)}.`,
    place: [option.key],
    fix: edits.length > 0 ? { label: `Remove '${key}'`, edits } : undefined,
  };
}

function unknownFormat(_: Scene, { table }: Refused, name: string, list: string): Advice | null {
  const option = [...table.options].find(
    ([key]) => key.endsWith('format') && optionValue(table, key) === name,
  )?.[1];
  const meant = closestSpelling(name, list ? list.trim().split('\n') : ['json', 'csv', 'avro']);
  if (!option) return null;
  if (!meant) return { hint: `${code(name)} needs a jar that Flink does not come with.` };
  return {
    hint: `${code(name)} looks like a slip for ${code(meant)}.`,
    place: [option.value],
    fix: {
      label: `Change to '${meant}'`,
      edits: [replace(table, [option.value], quoteString(meant))],
    },
  };
}

function keyOnPlainTopic(scene: Scene, { table }: Refused): Advice {
  return {
    hint: 'In a plain topic no record replaces another, so only `upsert-kafka` gives a key its meaning.',
    place: phrase(table.tokens, 'PRIMARY KEY') ?? table.nameTokens,
    fix: { label: 'Use upsert-kafka', edits: toUpsertKafka(scene, table) },
  };
}

function unknownMetadata(
  scene: Scene,
  { table }: Refused,
  key: string,
  name: string,
  list: string,
): Advice | null {
  const element = table.elements.find(([first]) => first && tokenValue(first) === name);
  const at = element?.findIndex((token, index) => index > 0 && isWord(token, 'METADATA')) ?? -1;
  const column = tableNamed(scene, table.name)?.columns.find((each) => each.name === name);
  if (!element || at < 0 || !column) return null;
  const known = list.trim().split('\n');
  const isTime = typeOf(column).kind.startsWith('TIMESTAMP') && known.includes('timestamp');
  const meant = closestSpelling(key, known) ?? (isTime ? 'timestamp' : undefined);
  const hint = 'A metadata column reads the key that follows FROM, or else that of its own name.';
  if (!meant) return { hint, place: element };
  const edit = isWord(element[at + 1], 'FROM')
    ? replace(table, element.slice(at + 2, at + 3), quoteString(meant))
    : insertAfter(table, element.slice(0, at + 1), ` FROM ${quoteString(meant)}`);
  return { hint, place: element, fix: { label: `Read it FROM '${meant}'`, edits: [edit] } };
}

function topicInBatch(scene: Scene, { table, connector }: Refused): Advice | null {
  if (connector !== 'kafka') return null;
  return {
    hint: 'Batch mode waits for the end of its input, so a topic must be told where to stop.',
    fix: {
      label: 'Stop at the latest offset',
      edits: setOptions(scene, table, { 'scan.bounded.mode': 'latest-offset' }),
    },
  };
}

function changesInBatch(scene: Scene): Advice {
  return {
    hint: 'Only streaming mode can read updates and deletes.',
    fix: switchMode(scene, 'streaming'),
  };
}

function overwrite(hint: string): (scene: Scene) => Advice {
  return (scene) => {
    const place = phrase(scene.tokens, 'OVERWRITE');
    const edits = place && [replace(scene, place, 'INTO')];
    return { hint, place, fix: edits && { label: 'Add the rows with INSERT INTO', edits } };
  };
}

function lookupOfFile(scene: Scene): Advice | null {
  const name = sourceNames(scene).find((each) => {
    const { connector = null, watermark } = tableNamed(scene, each) ?? {};
    const last = placeOfTable(scene, each)?.at(-1);
    const next = scene.tokens.find(({ from }) => last && from >= last.to);
    return connectorTraits(connector).storage === 'file' && !watermark && isWord(next, 'FOR');
  });
  const table = name === undefined ? undefined : declarationOf(scene, name);
  if (!table?.options.has('connector')) return null;
  const options = Object.entries({ connector: 'jdbc', ...neededOptions('jdbc', table.name) });
  const written = [...table.options.values()].flatMap(({ key, value }) => [key, value]);
  const text = options.map(([key, value]) => `${quoteString(key)} = ${quoteString(value)}`);
  return {
    hint: `${code(table.name)} is a file, which cannot be looked up: keep it in a database, or leave out FOR SYSTEM_TIME AS OF.`,
    place: placeOfTable(scene, table.name),
    fix: {
      label: `Make ${table.name} a jdbc table`,
      edits: [replace(table, written, text.join(', '))],
    },
  };
}

/** The refusals of the real kafka, upsert-kafka, jdbc and filesystem connectors. */
export const CONNECTOR_DIAGNOSES: Diagnosis[] = [
  ofRefusedTable(
    /Could not find required \w+ format|required options are missing|Either 'topic' or|do not contain an option key 'format'/,
    missingOptions,
  ),
  ofRefusedTable(/group\.id is required when using committed offset/, noConsumerGroup),
  ofRefusedTable(/Unsupported options:([^]*?)Supported options:([^]*)/, unsupportedOptions),
  ofRefusedTable(
    /Could not find any (?:format )?factory for identifier '(.+?)'(?:[^]*identifiers are:([^]*))?/,
    unknownFormat,
  ),
  ofRefusedTable(/format doesn't support defining PRIMARY KEY/, keyOnPlainTopic),
  ofRefusedTable(/tables require to define a PRIMARY KEY/, () => ({
    hint: 'Add `PRIMARY KEY (column) NOT ENFORCED`, which says which earlier record each one replaces.',
  })),
  ofRefusedTable(
    /Invalid metadata key '(.+?)' in column '(.+?)' of[^]*?keys for \w+:([^]*)/,
    unknownMetadata,
  ),
  ofRefusedTable(/Querying an unbounded table/, topicInBatch),
  ofRefusedTable(/declares (?:persistable )?metadata columns, but/, () => ({
    hint: 'This connector has no such metadata: declare the column without METADATA, or leave it out.',
  })),
  { when: /batch mode is currently only possible for INSERT-only/, advise: changesInBatch },
  {
    when: /implements the SupportsOverwrite interface/,
    advise: overwrite('This connector can add rows, but cannot replace all that it holds.'),
  },
  {
    when: /Streaming mode not support overwrite/,
    advise: overwrite('Files can be overwritten only in batch mode.'),
  },
  { when: /Processing-time temporal join is not supported/, advise: lookupOfFile },
  says(
    /please declare primary key for sink table/,
    'This query revises its rows, and a database needs `PRIMARY KEY (column) NOT ENFORCED` to know which row to replace.',
    'INSERT',
  ),
  says(
    /Connector '.+?-cdc' can only be used as a source/,
    "It only follows a database's changes: write to that database through `'connector' = 'jdbc'`.",
    'INSERT',
  ),
];
