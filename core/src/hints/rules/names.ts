import {
  clauseAt,
  declaredColumnNames,
  FUNCTIONS,
  isWord,
  nameOfPath,
  openingIndex,
  quoteString,
  readDeclaration,
  selectAround,
  selectItems,
  tableName,
  tablesRead,
  type Token,
  tokenValue,
  writeIdentifier,
} from '../../sql';
import { replace, rewrite } from '../edits';
import { type Advice, type Rule, says } from '../rule';
import { comesLater, type Scene, tableNamed, textOf } from '../scene';
import { referenceFor } from '../sources';
import { closestSpelling, code, listOf } from '../spelling';

const WINDOW_FUNCTIONS = ['TUMBLE', 'HOP', 'CUMULATE', 'SESSION'];
const WINDOW_COLUMNS = ['window_start', 'window_end', 'window_time'];

function spells(token: Token, name: string): boolean {
  return (token.kind === 'word' || token.kind === 'quotedName') && tokenValue(token) === name;
}

/** The token of this name that Flink points at, or else the first. */
function placeOfName({ marked, tokens }: Scene, name: string): Token[] | undefined {
  const token = [...marked, ...tokens].find((each) => spells(each, name));
  return token && [token];
}

/** Advice to respell a name wherever the statement uses it, short of where it is given as an alias. */
export function respell(scene: Scene, typed: string, meant: string): Advice {
  const { tokens } = scene;
  const written = meant.split('.').map(writeIdentifier).join('.');
  const uses = tokens.filter(
    (token, index) =>
      spells(token, typed) && !isWord(tokens[index - 1], 'AS') && tokens[index + 1]?.text !== '(',
  );
  const place = placeOfName(scene, typed);
  const edits = [...new Set([...(place ?? []), ...uses])].map((use) =>
    replace(scene, [use], written),
  );
  return {
    hint:
      typed.toLowerCase() === meant.toLowerCase()
        ? `Names are case-sensitive in Flink, and this one is spelt ${code(meant)}.`
        : `Nothing is named ${code(typed)}; it looks like a slip for ${code(meant)}.`,
    place,
    fix: edits.length > 0 ? { label: `Write ${written}`, edits } : undefined,
  };
}

function commonTableNames(tokens: readonly Token[]): string[] {
  return tokens
    .filter((_, index) => isWord(tokens[index + 1], 'AS') && tokens[index + 2]?.text === '(')
    .map(tokenValue);
}

export function unknownTable(scene: Scene, name: string): Advice {
  const place = placeOfName(scene, name);
  if (scene.declarations.some((each) => each.name === name && comesLater(scene, each))) {
    return {
      hint: `${code(name)} is declared further on, but statements run in order, schema first.`,
      place,
    };
  }
  if (tableNamed(scene, name)?.kind === 'view') {
    return { hint: `${code(name)} is a view, not a table.`, place };
  }
  const known = [...scene.tables.map((table) => table.name), ...commonTableNames(scene.tokens)];
  const meant = closestSpelling(name, known) ?? known.find((each) => each.endsWith(`.${name}`));
  if (meant) return respell(scene, name, meant);
  const declared =
    known.length > 0 ? `this fiddle has ${listOf(known)}` : 'this fiddle has no table yet';
  return {
    hint: `Declare ${code(name)} with CREATE TABLE in the schema first; ${declared}.`,
    place,
  };
}

function unknownObject(scene: Scene, name: string): Advice {
  const { marked } = scene;
  if (marked.length < 3 || !marked.slice(0, -1).some((token) => spells(token, name))) {
    return unknownTable(scene, name);
  }
  const bare = marked.slice(-1);
  const hint = `There is no catalog or database ${code(name)} here`;
  return tableNamed(scene, nameOfPath(bare))
    ? rewrite(scene, marked, textOf(scene, bare), `${hint}; the table goes by its bare name.`)
    : { hint: `${hint}: declare the table in the schema and use its bare name.` };
}

function unknownQualifier(scene: Scene, name: string): Advice {
  const references = tablesRead(scene.tokens);
  const qualifiers = references.map((reference) => reference.alias ?? reference.name);
  const alias = references.find((reference) => reference.name === name)?.alias;
  const place = placeOfName(scene, name);
  if (alias && place) {
    const uses = scene.tokens.filter(
      (token, index) => spells(token, name) && scene.tokens[index + 1]?.text === '.',
    );
    const edits = uses.map((use) => replace(scene, [use], writeIdentifier(alias)));
    return {
      hint: `In this query ${code(name)} goes by its alias, ${code(alias)}.`,
      place,
      fix: { label: `Write ${alias}`, edits },
    };
  }
  const meant = closestSpelling(name, qualifiers);
  return meant
    ? respell(scene, name, meant)
    : {
        hint: `Nothing in the FROM of this query, or of this subquery, is named ${code(name)}.`,
        place,
      };
}

/** Flink takes a SELECT's alias in ORDER BY, but in no clause that is worked out before it. */
function aliasUsedEarly(scene: Scene, name: string): Advice | null {
  const { tokens, at, marked } = scene;
  const select = selectAround(tokens, at);
  const item =
    select && selectItems(tokens, select).find(({ alias }) => alias && spells(alias, name));
  if (!item || item.expression.some((token) => spells(token, name))) return null;
  const clause = clauseAt(select, at);
  const where =
    clause === 'GROUP'
      ? 'GROUP BY'
      : clause === 'SELECT'
        ? 'the same SELECT'
        : (clause ?? 'this clause');
  const hint = `The alias ${code(name)} is not known yet in ${where}`;
  const { expression } = item;
  if (expression.some((token) => isWord(token, 'OVER'))) {
    return { hint: `${hint}: put this query in a subquery and use ${code(name)} outside it.` };
  }
  if (
    clause === 'WHERE' &&
    expression.some((token) => FUNCTIONS.get(token.text.toUpperCase())?.aggregate)
  ) {
    return { hint: `${hint}: a condition on an aggregate goes in HAVING, with its expression.` };
  }
  const compound = expression.some(
    (token, index) => /^[-+*/%|<>=]/.test(token.text) && openingIndex(expression, index) < 0,
  );
  const text = textOf(scene, expression);
  return rewrite(
    scene,
    marked,
    compound && clause !== 'GROUP' ? `(${text})` : text,
    `${hint}, so repeat its expression.`,
  );
}

function windowArgument(scene: Scene, name: string): Advice | null {
  const { tokens, at, marked } = scene;
  const open = openingIndex(tokens, at);
  if (!isWord(tokens[open - 1], ...WINDOW_FUNCTIONS)) return null;
  const text = textOf(scene, marked);
  if (open === at - 1 && tableNamed(scene, name)) {
    return rewrite(
      scene,
      marked,
      `TABLE ${text}`,
      'A window function takes its table after the word TABLE.',
    );
  }
  if (!isWord(tokens[open + 1], 'TABLE')) return null;
  return rewrite(
    scene,
    marked,
    `DESCRIPTOR(${text})`,
    'A window function takes its time column inside DESCRIPTOR().',
  );
}

function columnsInReach(scene: Scene, qualifier: string): string[] {
  const reference = referenceFor(scene, qualifier);
  const tables = (reference ? [reference] : tablesRead(scene.tokens)).flatMap(
    ({ name }) => tableNamed(scene, name) ?? [],
  );
  const declaration = readDeclaration(scene.tokens);
  const declared = declaration ? declaredColumnNames(declaration) : [];
  return [
    ...new Set([...tables.flatMap((table) => table.columns.map(({ name }) => name)), ...declared]),
  ];
}

function unknownColumn(scene: Scene, name: string, qualifier = ''): Advice | null {
  const { tokens, marked } = scene;
  const special = qualifier ? null : (windowArgument(scene, name) ?? aliasUsedEarly(scene, name));
  if (special) return special;
  const windowed = tokens.some((token) => isWord(token, ...WINDOW_FUNCTIONS));
  if (WINDOW_COLUMNS.includes(name)) {
    return {
      hint: `${code(name)} comes from a window function in FROM, as in \`FROM TUMBLE(TABLE t, DESCRIPTOR(ts), INTERVAL '1' MINUTE)\`.`,
    };
  }
  const columns = columnsInReach(scene, qualifier);
  const aliases = tokens.filter((_, index) => isWord(tokens[index - 1], 'AS')).map(tokenValue);
  const meant = closestSpelling(name, [
    ...columns,
    ...aliases,
    ...(windowed ? WINDOW_COLUMNS : []),
  ]);
  if (columns.includes(name) && tokens.some((token) => isWord(token, 'MATCH_RECOGNIZE'))) {
    return { hint: 'MATCH_RECOGNIZE passes on only its PARTITION BY columns and its MEASURES.' };
  }
  if (columns.includes(name)) {
    return {
      hint: `${code(name)} is out of reach here: a subquery passes on only the columns that it selects.`,
    };
  }
  if (meant) return respell(scene, name, meant);
  if (FUNCTIONS.get(name.toUpperCase())?.parameters === '') {
    return rewrite(
      scene,
      marked,
      `${name}()`,
      `${name.toUpperCase()} is a function, so it needs its brackets.`,
    );
  }
  const place = placeOfName(scene, name);
  const owner = scene.tables.find((table) => table.columns.some((column) => column.name === name));
  if (
    owner &&
    !tablesRead(tokens).some((read) => read.name === owner.name) &&
    !readDeclaration(tokens)?.elements.length
  ) {
    return {
      hint: `${code(name)} is a column of ${code(owner.name)}, which is not in this query's FROM.`,
      place,
    };
  }
  if (columns.length === 0) {
    return {
      hint: `There is no column ${code(name)}; as text it would be written ${code(quoteString(name))}.`,
      place,
    };
  }
  return { hint: `There is no column ${code(name)}; the columns are ${listOf(columns)}.`, place };
}

function unknownNamespace(scene: Scene, kind: string): Advice {
  const from = scene.tokens[0]?.from ?? 0;
  const insert = { panel: scene.panel, from, to: from, insert: '-- ' };
  const text = scene.fiddle[scene.panel];
  const ownLine =
    isWord(scene.tokens[0], 'USE') && /^[^;\n]*(?:;[ \t]*)?(?:\n|$)/.test(text.slice(from));
  return {
    hint: `A run starts with one empty catalog and database, so a ${kind} from another system is not there, and not needed.`,
    fix: ownLine ? { label: 'Comment it out', edits: [insert] } : undefined,
  };
}

function ambiguousColumn(scene: Scene, name: string): Advice {
  const choices = tablesRead(scene.tokens)
    .filter((reference) =>
      tableNamed(scene, reference.name)?.columns.some((column) => column.name === name),
    )
    .map((reference) => `${reference.alias ?? reference.name}.${writeIdentifier(name)}`);
  return {
    hint:
      new Set(choices).size > 1
        ? `More than one table has this column, so say which: ${listOf([...new Set(choices)], 'or')}.`
        : `More than one column is named ${code(name)}: put its table before it, or give one of them another name.`,
  };
}

export const NAME_RULES: Rule[] = [
  {
    when: /(?:Column|Object|Table) '(.+?)' not found.*; did you mean '([^']+)'\?/,
    advise: respell,
  },
  { when: /Object '(.+?)' not found/, advise: unknownObject },
  { when: /Table '(.+?)' not found/, advise: unknownQualifier },
  { when: /Column '(.+?)' not found in (?:table '(.+?)')?/, advise: unknownColumn },
  {
    when: /(?:Unknown identifier|Primary key column|The rowtime attribute field) '(.+?)'/,
    advise: unknownColumn,
  },
  { when: /Column '(.+?)' is ambiguous/, advise: ambiguousColumn },
  {
    when: /(?:Table|View|views)s? with (?:the )?identifier '(.+?)' does(?: not|n't) exist/,
    advise: (scene, path) => unknownTable(scene, tableName(path.split('.'))),
  },
  { when: /A (catalog|database) with name \[.*\] does not exist/, advise: unknownNamespace },
  {
    when: /Sink '(.+?)' does not exist/,
    advise: (scene, path) => unknownTable(scene, tableName(path.replaceAll('`', '').split('.'))),
  },
  says(/Duplicate relation name/, 'To read one table twice, give each an alias of its own.'),
  says(
    /Expecting alias, found character literal/,
    'An alias is a name, so it goes between backticks, not single quotes.',
  ),
];
