import {
  closingIndex,
  isWord,
  matchesAt,
  openingIndex,
  precedesTable,
  quoteIdentifier,
  quoteString,
  splitList,
  type Token,
  tokenValue,
  writeIdentifier,
} from '@streamfiddle/sql';
import { type Edit, replace, rewrite } from '../edits';
import { type Advice, PARSE_FAILED, type Diagnosis } from '../diagnosis';
import { columnNames } from '../names';
import { type PanelStatement, type Scene, textOf } from '../scene';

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

/** The first token that no statement may hold. */
function strayToken({ tokens }: Scene): Token | undefined {
  return tokens.find((token) => token.kind === 'invalid' || token.unfinished);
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
    noticedLater: true,
  };
}

function plain({ kind, text }: Token): string | undefined {
  return kind === 'invalid' && text.length === 1
    ? LOOKALIKES.find(([pattern]) => pattern.test(text))?.[1]
    : undefined;
}

/** What stands between typographic quotes is the author's text, and stays as it is. */
function plainCharacters(text: string, statement: PanelStatement): Edit[] {
  let open: { quote: string; lineEnd: number } | undefined;
  return statement.tokens.flatMap((token) => {
    const insert = plain(token);
    if (insert === undefined) return [];
    if (open && token.from < open.lineEnd) {
      const isApostrophe = /^\p{L}.\p{L}$/u.test(text.slice(token.from - 1, token.to + 1));
      if (insert !== open.quote || isApostrophe) return [];
      open = undefined;
    } else if (insert === "'" || insert === '"') {
      open = { quote: insert, lineEnd: `${text}\n`.indexOf('\n', token.from) };
    }
    return [replace(statement, [token], insert)];
  });
}

function lookalike(scene: Scene): Advice | null {
  const token = strayToken(scene);
  if (!token || plain(token) === undefined) return null;
  const edits = scene.script.flatMap((each) => plainCharacters(scene.fiddle[each.panel], each));
  const what = plain(token)?.trim() ? `a typographic ${token.text}` : 'an invisible character';
  return {
    hint: `Copying from a page or a document has left ${what} here, which is not SQL.`,
    place: [token],
    fix: { label: 'Use plain characters', edits },
  };
}

function hashComment(scene: Scene): Advice | null {
  const token = strayToken(scene);
  if (token?.text !== '#') return null;
  const { tokens, fiddle, panel } = scene;
  const hint = 'A comment starts with `--` in Flink SQL.';
  // Elsewhere it may be an operator or begin a table's name, and a comment would hide the rest.
  const isComment =
    /(?:^|[\n,;(])[ \t]*$/.test(fiddle[panel].slice(Math.max(token.from - 200, 0), token.from)) &&
    !precedesTable(tokens, tokens.indexOf(token) - 1) &&
    fiddle[panel][token.to] !== '>';
  return isComment ? rewrite(scene, [token], '--', hint) : { hint, place: [token] };
}

function quoteOption(scene: Scene, option: Token[]): Edit[] {
  const sign = option.findIndex((token) => token.text === '=');
  // With a second sign, a comma is missing, and the next option would become part of this value.
  if (sign < 1 || sign !== option.findLastIndex((token) => token.text === '=')) return [];
  return [option.slice(0, sign), option.slice(sign + 1)]
    .filter((side) => side.length > 0 && side.every((token) => token.kind !== 'string'))
    .filter((side) => side.every(({ kind, text }) => kind !== 'invalid' || text.length === 1))
    .map((side) => {
      const [only, more] = side;
      return replace(
        scene,
        side,
        quoteString(only && !more ? tokenValue(only) : textOf(scene, side)),
      );
    });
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
  const name = textOf(scene, place);
  const quoted = quoteIdentifier(name);
  const columns = columnNames(scene);
  const couldSubtract = place.every(({ kind, text }) => kind !== 'word' || columns.has(text));
  const edits = couldSubtract
    ? [replace(scene, place, quoted)]
    : scene.script.flatMap((statement) =>
        statement.tokens.flatMap((_, index) => {
          const use = statement.tokens.slice(index, index + place.length);
          const same = textOf({ ...scene, panel: statement.panel }, use) === name;
          return same ? [replace(statement, use, quoted)] : [];
        }),
      );
  return {
    hint: 'A name with a hyphen must stand between backticks.',
    place,
    fix: { label: `Change to ${quoted}`, edits },
  };
}

export const NAME_QUOTE_DIAGNOSES: Diagnosis[] = [{ when: PARSE_FAILED, advise: hyphenatedName }];

export const LEXER_DIAGNOSES: Diagnosis[] = [
  hashComment,
  lookalike,
  unfinished,
  dollarAfterDot,
].map((advise) => ({ when: PARSE_FAILED, advise }));

export const OPTION_QUOTE_DIAGNOSES: Diagnosis[] = [unquotedOption, unquotedSetting].map(
  (advise) => ({
    when: PARSE_FAILED,
    advise,
  }),
);
