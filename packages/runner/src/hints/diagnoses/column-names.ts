import {
  clauseAt,
  clauseItems,
  declaredColumnNames,
  FUNCTIONS,
  isWord,
  openingIndex,
  quoteString,
  readDeclaration,
  selectAround,
  selectItems,
  tablesRead,
  writeIdentifier,
} from '@streamfiddle/sql';
import { rewrite } from '../edits';
import { aliasesIn, WINDOW_COLUMNS, WINDOW_FUNCTIONS } from '../names';
import { isOperand } from '../operands';
import { placeOfName, respell, spells } from '../respelling';
import { type Advice, type Diagnosis, says } from '../diagnosis';
import { type Scene, tableNamed, textOf } from '../scene';
import { referenceFor } from '../sources';
import { closestSpelling, code, listOf } from '../spelling';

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
  if (expression.some((token) => isWord(token, 'RAND', 'RAND_INTEGER', 'UUID'))) {
    return { hint: `${hint}, and a second call would give another value: use a subquery.` };
  }
  const isKey =
    clause === 'GROUP' &&
    clauseItems(tokens, select.GROUP).some((key) => key.length === 1 && key[0] === marked[0]);
  const text = textOf(scene, expression);
  return rewrite(
    scene,
    marked,
    isKey || isOperand(expression) ? text : `(${text})`,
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
  const aliases = aliasesIn(tokens);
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

export const COLUMN_NAME_DIAGNOSES: Diagnosis[] = [
  { when: /Column '(.+?)' not found in (?:table '(.+?)')?/, advise: unknownColumn },
  {
    when: /(?:Unknown identifier|Primary key column|The rowtime attribute field) '(.+?)'/,
    advise: unknownColumn,
  },
  { when: /Column '(.+?)' is ambiguous/, advise: ambiguousColumn },
  says(
    /Expecting alias, found character literal/,
    'An alias is a name, so it goes between backticks, not single quotes.',
  ),
];
