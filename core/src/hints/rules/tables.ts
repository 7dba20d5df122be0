import {
  closingIndex,
  isWord,
  matchesAt,
  quoteString,
  readDeclaration,
  tableName,
} from '../../sql';
import { insertAfter, replace } from '../edits';
import { type Advice, phrase, type Rule, says } from '../rule';
import { declarationOf, type Scene } from '../scene';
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

function unsupportedOption(scene: Scene, key: string, list: string): Advice {
  const name = tableAtFault(scene);
  const table = declarationOf(scene, name);
  const option = table?.options.get(key);
  const supported = list
    .trim()
    .split('\n')
    .map((line) => line.split(' ')[0] ?? '');
  const meant = closestSpelling(key, supported) ?? supported.find((each) => each.startsWith(key));
  const others = supported.filter((each) => each !== 'connector');
  const advice =
    table && option
      ? { place: [option.key], panel: table.panel }
      : { place: placeOfTable(scene, name) };
  if (!table || !option || !meant) {
    return {
      ...advice,
      hint: `This connector has no option ${code(key)}; for this table it takes ${listOf(others)}.`,
    };
  }
  return {
    ...advice,
    hint: `${code(key)} looks like a slip for ${code(meant)}.`,
    fix: { label: `Write '${meant}'`, edits: [replace(table, [option.key], quoteString(meant))] },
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

export const TABLE_RULES: Rule[] = [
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
];
