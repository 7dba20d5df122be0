import {
  closingIndex,
  isWord,
  matchesAt,
  openingIndex,
  quoteIdentifier,
  quoteString,
  splitList,
  type Token,
  tokenValue,
  writeIdentifier,
} from '@streamfiddle/sql';
import { type Edit, replace } from '../edits';
import { type Advice, PARSE_FAILED, type Rule } from '../rule';
import { type PanelStatement, type Scene, textOf } from '../scene';

const BEFORE_NAME = ['AS', 'EXISTS', 'FOR', 'FROM', 'INTO', 'JOIN', 'TABLE', 'VIEW'];
const COMPARISONS = ['=', '<>', '!=', '<', '>', '<=', '>=', 'LIKE', 'THEN', 'ELSE'];

/** Characters that word processors and web pages put in place of SQL's own. */
const LOOKALIKES: readonly (readonly [RegExp, string])[] = [
  [/[‘’′´]/, "'"],
  [/[“”]/, '"'],
  [/[\u00a0\u2002-\u200a\u202f\u3000]/, ' '],
  [/\u200b|\u200c|\u200d|\u2060|\ufeff/, ''],
  [/[–−]/, '-'],
  [/，/, ','],
  [/；/, ';'],
  [/（/, '('],
  [/）/, ')'],
];

/** The first token that no statement may hold, unless Flink stopped well before it. */
function strayToken({ tokens, at }: Scene): Token | undefined {
  const index = tokens.findIndex((token) => token.kind === 'invalid' || token.unfinished);
  return at < 0 || index <= at + 3 ? tokens[index] : undefined;
}

function unfinished(scene: Scene): Advice | null {
  const token = scene.tokens.find((each) => each.unfinished);
  if (!token || scene.tokens.some((each) => each.kind === 'invalid' && each.from < token.from)) {
    return null;
  }
  if (token.kind === 'comment') {
    return { hint: 'This comment is never closed: end it with `*/`.', place: [token] };
  }
  if (token.kind === 'quotedName') {
    return { hint: 'This name is never closed: end it with a backtick.', place: [token] };
  }
  // With one quote missing, the later ones pair up wrongly; the first odd string is the culprit.
  const culprit = scene.tokens.find((each) => each.kind === 'string' && /\n|\\'$/.test(each.text));
  const { text, from } = culprit ?? token;
  return {
    hint: "A quote is missing from here on: close the string with `'`, and write a quote inside one as `''`.",
    place: [{ ...token, from, to: from + (text.split('\n')[0]?.length ?? 1) }],
  };
}

function lookalike(scene: Scene): Advice | null {
  const plain = ({ kind, text }: Token): string | undefined =>
    kind === 'invalid' && text.length === 1
      ? LOOKALIKES.find(([pattern]) => pattern.test(text))?.[1]
      : undefined;
  const token = strayToken(scene);
  if (!token || plain(token) === undefined) return null;
  const edits = scene.script.flatMap((statement) =>
    statement.tokens.flatMap((each) => {
      const insert = plain(each);
      return insert === undefined ? [] : [replace(statement, [each], insert)];
    }),
  );
  const what = plain(token)?.trim() ? `a typographic ${token.text}` : 'an invisible character';
  return {
    hint: `Copying from a page or a document has left ${what} here, which is not SQL.`,
    place: [token],
    fix: { label: 'Use plain characters', edits },
  };
}

function isDoubleQuoted({ kind, text }: Token): boolean {
  return kind === 'invalid' && text.length > 1 && text.startsWith('"');
}

function unquote({ text }: Token): string {
  return text.slice(1, -1).replaceAll('""', '"');
}

/** Whether the place of double-quoted text shows it to be a name. */
function standsAsName(tokens: readonly Token[], index: number): boolean {
  const [previous, next] = [tokens[index - 1], tokens[index + 1]];
  const definesColumn = isWord(tokens[0], 'CREATE') && /^[(,]$/.test(previous?.text ?? '');
  return (
    previous?.text === '.' ||
    next?.text === '.' ||
    isWord(previous, ...BEFORE_NAME) ||
    (definesColumn && next?.kind === 'word' && !isWord(next, 'AS'))
  );
}

/** A VALUES list reads no table, so nothing in it is a column. */
function afterValues(tokens: readonly Token[], index: number): boolean {
  const last = tokens.slice(0, index).findLast((token) => isWord(token, 'SELECT', 'VALUES', 'AS'));
  return isWord(last, 'VALUES');
}

function doubleQuoted(scene: Scene): Advice | null {
  const token = strayToken(scene);
  if (!token || !isDoubleQuoted(token)) return null;
  const names = new Set([
    ...scene.tables.flatMap((table) => table.columns.map((column) => column.name)),
    ...scene.script.flatMap(({ tokens }) =>
      tokens
        .filter((each, index) => isDoubleQuoted(each) && standsAsName(tokens, index))
        .map(unquote),
    ),
  ]);
  const requote = ({ tokens }: PanelStatement, each: Token, index: number): string => {
    const compared = COMPARISONS.includes(tokens[index - 1]?.text.toUpperCase() ?? '');
    const constant = compared || (isWord(tokens[0], 'INSERT') && afterValues(tokens, index));
    const isName = standsAsName(tokens, index) || (!constant && names.has(unquote(each)));
    return (isName ? quoteIdentifier : quoteString)(unquote(each));
  };
  const edits = scene.script.flatMap((statement) =>
    statement.tokens.flatMap((each, index) =>
      isDoubleQuoted(each) ? [replace(statement, [each], requote(statement, each, index))] : [],
    ),
  );
  const written = requote(scene, token, scene.tokens.indexOf(token));
  return {
    hint: 'Flink SQL has no double quotes: text goes in single quotes, and a name in backticks.',
    place: [token],
    fix: { label: edits.length > 1 ? 'Replace the double quotes' : `Change to ${written}`, edits },
  };
}

function hashComment(scene: Scene): Advice | null {
  const token = strayToken(scene);
  if (token?.text !== '#') return null;
  return {
    hint: 'A comment starts with `--` in Flink SQL.',
    place: [token],
    fix: { label: 'Change to --', edits: [replace(scene, [token], '--')] },
  };
}

function quoteOption(scene: Scene, option: Token[]): Edit[] {
  const sign = option.findIndex((token) => token.text === '=');
  if (sign < 1) return [];
  return [option.slice(0, sign), option.slice(sign + 1)]
    .filter((side) => side.length > 0 && side.every((token) => token.kind !== 'string'))
    .map((side) => replace(scene, side, quoteString(textOf(scene, side))));
}

function unquotedOption(scene: Scene): Advice | null {
  const { tokens, at } = scene;
  const open = openingIndex(tokens, at);
  if (!matchesAt(tokens, open - 1, 'WITH', '(')) return null;
  const options = splitList(tokens.slice(open + 1, closingIndex(tokens, open)));
  const edits = options.flatMap((option) => quoteOption(scene, option));
  if (edits.length === 0) return null;
  return {
    hint: "Both the key and the value of an option go in single quotes, numbers too: `'key' = 'value'`.",
    fix: { label: 'Add the quotes', edits },
  };
}

function unquotedSetting(scene: Scene): Advice | null {
  const [command, ...option] = scene.tokens;
  const edits = isWord(command, 'SET') ? quoteOption(scene, option) : [];
  if (edits.length === 0) return null;
  return {
    hint: "Both the key and the value of SET go in single quotes: `SET 'key' = 'value'`.",
    fix: { label: 'Add the quotes', edits },
  };
}

/** After a dot, Flink's lexer takes `$rowtime` and its qualifier together for a collation. */
function dollarAfterDot(scene: Scene): Advice | null {
  const { tokens } = scene;
  const names = tokens.filter(
    (token, index) =>
      token.kind === 'word' && token.text.includes('$') && tokens[index - 1]?.text === '.',
  );
  const [first] = names;
  if (!first || tokens.indexOf(first) > scene.at + 3) return null;
  return {
    hint: 'After a dot, a name with a dollar sign needs backticks.',
    place: [first],
    fix: {
      label: `Change to ${writeIdentifier(tokenValue(first))}`,
      edits: names.map((name) => replace(scene, [name], quoteIdentifier(name.text))),
    },
  };
}

/** Flink reads a name with hyphens as a subtraction. */
function hyphenatedName(scene: Scene): Advice | null {
  const { tokens, at } = scene;
  const joins = (index: number): boolean =>
    tokens[index]?.text === '-' &&
    tokens[index - 1]?.to === tokens[index].from &&
    tokens[index + 1]?.from === tokens[index].to;
  if (matchesAt(tokens, openingIndex(tokens, at) - 1, 'WITH', '(') || isWord(tokens[0], 'SET'))
    return null;
  const hyphen = [at, at + 1].find((index) => joins(index) && tokens[index - 1]?.kind === 'word');
  if (hyphen === undefined) return null;
  let last = hyphen + 1;
  while (joins(last + 1)) last += 2;
  const place = tokens.slice(hyphen - 1, last + 1);
  const texts = place.map(({ text }) => text.toUpperCase());
  const quoted = quoteIdentifier(textOf(scene, place));
  const edits = scene.script.flatMap((statement) =>
    statement.tokens.flatMap((_, index) =>
      matchesAt(statement.tokens, index, ...texts)
        ? [replace(statement, statement.tokens.slice(index, index + texts.length), quoted)]
        : [],
    ),
  );
  return {
    hint: 'A name with a hyphen must stand between backticks.',
    place,
    fix: { label: `Change to ${quoted}`, edits },
  };
}

export const NAME_QUOTE_RULES: Rule[] = [{ when: PARSE_FAILED, advise: hyphenatedName }];

export const LEXER_RULES: Rule[] = [
  hashComment,
  lookalike,
  doubleQuoted,
  unfinished,
  dollarAfterDot,
].map((advise) => ({ when: PARSE_FAILED, advise }));

export const OPTION_QUOTE_RULES: Rule[] = [unquotedOption, unquotedSetting].map((advise) => ({
  when: PARSE_FAILED,
  advise,
}));
