import {
  isWord,
  nameOfPath,
  tableName,
  tablesRead,
  type Token,
  tokenValue,
  writeIdentifier,
} from '@streamfiddle/sql';
import { insertAfter, replace, rewrite } from '../edits';
import { placeOfName, respell, spells } from '../respelling';
import { type Advice, type Diagnosis, says } from '../diagnosis';
import { comesLater, type Scene, tableNamed, textOf } from '../scene';
import { closestSpelling, code, listOf } from '../spelling';

function commonTableNames(tokens: readonly Token[]): string[] {
  return tokens
    .filter((_, index) => isWord(tokens[index + 1], 'AS') && tokens[index + 2]?.text === '(')
    .map(tokenValue);
}

function nothingToDrop(scene: Scene, place: Token[] | undefined): Advice {
  const edits = scene.script.flatMap((statement) => {
    const { tokens } = statement;
    const kind = tokens.slice(0, 3).findIndex((token) => isWord(token, 'TABLE', 'VIEW'));
    const unguarded = isWord(tokens[0], 'DROP') && kind > 0 && !isWord(tokens[kind + 1], 'IF');
    return unguarded ? [insertAfter(statement, tokens.slice(0, kind + 1), ' IF EXISTS')] : [];
  });
  return {
    hint: 'Each run starts empty, so there is nothing to drop yet.',
    place,
    fix: { label: 'Add IF EXISTS', edits },
  };
}

export function unknownTable(scene: Scene, name: string): Advice {
  const place = placeOfName(scene, name);
  const declaredLater = scene.declarations.some(
    (each) => each.name === name && comesLater(scene, each),
  );
  if (declaredLater && isWord(scene.tokens[0], 'DROP')) return nothingToDrop(scene, place);
  if (declaredLater) {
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
  const [reference, second] = references.filter((each) => each.name === name);
  const alias = reference?.alias;
  const place = placeOfName(scene, name);
  if (alias && second) {
    return {
      hint: `This query reads ${code(name)} more than once: use the alias of the one you mean.`,
      place,
    };
  }
  if (alias && place) {
    const uses = scene.tokens.filter(
      (token, index) => spells(token, name) && scene.tokens[index + 1]?.text === '.',
    );
    const edits = uses.map((use) => replace(scene, [use], writeIdentifier(alias)));
    return {
      hint: `In this query ${code(name)} goes by its alias, ${code(alias)}.`,
      place,
      fix: { label: `Change to ${alias}`, edits },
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

export const TABLE_NAME_DIAGNOSES: Diagnosis[] = [
  {
    when: /(?:Column|Object|Table) '(.+?)' not found.*; did you mean '([^']+)'\?/,
    advise: respell,
  },
  { when: /Object '(.+?)' not found/, advise: unknownObject },
  { when: /Table '(.+?)' not found/, advise: unknownQualifier },
  {
    when: /(?:Table|View|views)s? with (?:the )?identifier '(.+?)' does(?: not|n't) exist/,
    advise: (scene, path) => unknownTable(scene, tableName(path.split('.'))),
  },
  { when: /A (catalog|database) with name \[.*\] does not exist/, advise: unknownNamespace },
  {
    when: /(?:Sink|Source table) '(.+?)' (?:does not exist|of the LIKE clause not found)/,
    advise: (scene, path) => unknownTable(scene, tableName(path.replaceAll('`', '').split('.'))),
  },
  says(/Duplicate relation name/, 'To read one table twice, give each an alias of its own.'),
];
