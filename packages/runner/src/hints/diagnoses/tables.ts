import {
  closingIndex,
  commonOptions,
  isWord,
  matchesAt,
  quoteString,
  readDeclaration,
  tableName,
  tokenValue,
} from '@streamfiddle/sql';
import { insertAfter, replace } from '../edits';
import { toUpsertKafka } from '../keys';
import { type Advice, phrase, type Diagnosis, says } from '../diagnosis';
import { comesLater, declarationOf, type PanelDeclaration, type Scene } from '../scene';
import { placeOfTable } from '../sources';
import { closestSpelling, code, listOf } from '../spelling';

function keyNotEnforced(scene: Scene): Advice {
  const edits = scene.script.flatMap((statement) => {
    const { tokens } = statement;
    return tokens.flatMap((_, index) => {
      if (!matchesAt(tokens, index, 'PRIMARY', 'KEY')) return [];
      const last = tokens[index + 2]?.text === '(' ? closingIndex(tokens, index + 2) : index + 1;
      if (matchesAt(tokens, last + 1, 'NOT', 'ENFORCED')) return [];
      const said = isWord(tokens[last + 1], 'ENFORCED');
      return [
        insertAfter(statement, tokens.slice(last, last + 1), said ? ' NOT' : ' NOT ENFORCED'),
      ];
    });
  });
  return {
    hint: 'Flink trusts a key and never checks it, and wants that said with NOT ENFORCED.',
    place: phrase(scene.tokens, 'PRIMARY KEY'),
    fix: edits.length > 0 ? { label: 'Add NOT ENFORCED', edits } : undefined,
  };
}

function declaredTwice({ tokens }: Scene): Advice {
  return {
    hint: 'An earlier statement has declared this name; each run starts empty and runs the schema, then the query.',
    place: readDeclaration(tokens)?.nameTokens,
  };
}

/** The table that the outer cause names: Flink reads options only when a table is used. */
function tableAtFault({ failure }: Scene): string {
  const messages = failure.causes.map(({ message }) => message).join('\n');
  return tableName(/for (?:reading|writing) table '(.+?)'/.exec(messages)?.[1]?.split('.') ?? []);
}

function adviseOption(
  table: PanelDeclaration | undefined,
  key: string,
  known: string[],
): Advice | null {
  const option = table?.options.get(key);
  if (!table || !option || known.length === 0) return null;
  const meant = closestSpelling(key, known) ?? known.find((each) => each.startsWith(key));
  const place = { place: [option.key], panel: table.panel };
  if (!meant) return { ...place, hint: `For this table the connector takes ${listOf(known)}.` };
  return {
    ...place,
    hint: `${code(key)} looks like a slip for ${code(meant)}.`,
    fix: {
      label: `Change to '${meant}'`,
      edits: [replace(table, [option.key], quoteString(meant))],
    },
  };
}

function unsupportedOption(scene: Scene, key: string, list: string): Advice | null {
  const known = list
    .trim()
    .split('\n')
    .map((line) => line.split(' ')[0] ?? '');
  return adviseOption(declarationOf(scene, tableAtFault(scene)), key, known);
}

function refusedOption(scene: Scene, key: string): Advice | null {
  const table = scene.declarations.findLast(
    (each) => each.options.has(key) && !comesLater(scene, each),
  );
  return adviseOption(table, key, table ? commonOptions(table) : []);
}

function keyOnPlainTopic(scene: Scene, name: string): Advice | null {
  const table = declarationOf(scene, name);
  if (!table) return null;
  return {
    hint: 'In a plain topic no record replaces another, so only `upsert-kafka` gives a key its meaning.',
    place: phrase(table.tokens, 'PRIMARY KEY') ?? table.nameTokens,
    panel: table.panel,
    fix: { label: 'Use upsert-kafka', edits: toUpsertKafka(scene, table) },
  };
}

function upsertTopicWithoutKey(scene: Scene, name: string): Advice {
  const table = declarationOf(scene, name);
  return {
    hint: 'Add `PRIMARY KEY (column) NOT ENFORCED`, which says which earlier record each one replaces.',
    place: table?.nameTokens,
    panel: table?.panel,
  };
}

function repeatedColumn({ tokens }: Scene, name: string): Advice {
  const names = readDeclaration(tokens)?.elements.flatMap((element) => element.slice(0, 1));
  return {
    hint: 'Each column needs a name of its own.',
    place: names?.filter((each) => tokenValue(each) === name).slice(-1),
  };
}

function badOptionValue(scene: Scene, key: string): Advice {
  const table = declarationOf(scene, tableAtFault(scene));
  const value = (table ?? readDeclaration(scene.tokens))?.options.get(key)?.value;
  return {
    hint: `Flink cannot use this value for ${code(key)}.`,
    place: value && [value],
    panel: value && table?.panel,
  };
}

function inTableOptions(hint: string): (scene: Scene) => Advice {
  return (scene) => {
    const table = declarationOf(scene, tableAtFault(scene));
    return { hint, place: table?.nameTokens, panel: table?.panel };
  };
}

export const TABLE_DIAGNOSES: Diagnosis[] = [
  { when: /doesn't support ENFORCED mode/, advise: keyNotEnforced },
  says(
    /UNIQUE constraint is not supported/,
    'The only constraint in Flink is `PRIMARY KEY (…) NOT ENFORCED`.',
    'UNIQUE',
  ),
  { when: /already exists in Catalog|Temporary \w+ '.*' already exists/, advise: declaredTwice },
  { when: /Unsupported options:\s+(.+)[^]*?Supported options:([^]*)/, advise: unsupportedOption },
  {
    when: /(?:Could not parse value '.*' for key|Invalid value for option) '(.+?)'/,
    advise: badOptionValue,
  },
  {
    when: /Could not find required property .* for sequence generator/,
    advise: inTableOptions(
      'A sequence needs both its `fields.<column>.start` and its `fields.<column>.end`.',
    ),
  },
  {
    when: /can only be used as a sink/,
    advise: (scene) => ({
      hint: 'This connector keeps none of its rows: to read back what you write, declare the table with no WITH.',
      place: placeOfTable(scene, tableAtFault(scene)),
    }),
  },
  { when: /^'(.+?)' is not an option of the/, advise: refusedOption },
  { when: /cannot keep the PRIMARY KEY of (.+?), because/, advise: keyOnPlainTopic },
  { when: /table needs a PRIMARY KEY, and (.+?) has none/, advise: upsertTopicWithoutKey },
  { when: /Column named '(.+?)' already exists/, advise: repeatedColumn },
  says(
    /Invalid primary key .* is nullable/,
    "A key cannot be NULL, and the query's column might be: wrap it in `COALESCE(column, fallback)`.",
    'PRIMARY KEY',
  ),
  says(
    /implement the SupportsReadingMetadata/,
    'A generator has no metadata: declare the column without METADATA, or give the table its real connector, for which rows are made up.',
  ),
];
