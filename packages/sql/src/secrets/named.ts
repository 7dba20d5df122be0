import {
  ADDRESS_OPTION,
  EVERYDAY_NAME,
  LIST_OPTION,
  MISTYPED_SECRET_NAME,
  SECRET_NAME,
} from './names';
import { matchAt, matchesOf } from './places';
import type { Finding, Script } from './script';
import { QUOTE, type ListKind, type Range } from './values';

const GAP = '(?:\\s{1,200}(?!\\s)|/\\*[^*]{0,200}\\*/|--[^\\n]{0,200}\\n){0,6}';
const NAME_QUOTE = `(?:\\\\{0,4}${QUOTE}|'')?`;

const NAME = new RegExp(SECRET_NAME, 'gi');
const MISTYPED_NAME = new RegExp(
  `[=:](?<=(${MISTYPED_SECRET_NAME})${NAME_QUOTE}\\s{0,20}(?:/\\*[^*]{0,80}\\*/\\s{0,20})?[=:])`,
  'dgi',
);
const EXACT_NAME_BEFORE = new RegExp(`(?<=(?:${SECRET_NAME})${NAME_QUOTE}\\s{0,20})`, 'iy');
const NAME_START = /(?<=([^]?)([\w.-]{0,100}))/y;
const SIGN = new RegExp(`(${NAME_QUOTE})${GAP}(=>|:=|[=:])`, 'y');
const BEFORE_VALUE = new RegExp(
  `${GAP}(?=(?:[EN]|U&)?${QUOTE})|[ \\t]{0,80}(?:\\n\\s{0,80})?`,
  'y',
);

const BEGINS_CONDITION =
  /(?<=(?:[(,]|\b(?:SELECT|WHERE|AND|OR|NOT|ON|WHEN|THEN|ELSE|HAVING|AS|BY|CASE|DISTINCT)\s|[-+*/|<>=]\s)\s{0,200}(?:`?[\w$]{1,100}`?\.){0,3}`?[\w$]{0,100})/iy;
const BEGINS_OPTION = new RegExp(
  `(?<=(?:^|[(,\\n]|--|/\\*|\\*/|\\bSET)\\s{0,200}${QUOTE}?[\\w.-]{0,100})`,
  'iy',
);
const BEGINS_SETTING = /(?<=\bSET\s{1,20}[\w.-]{0,100})/iy;
const BEGINS_PARAMETER = /(?<=[?&;][\w-]{0,30})/y;
const BEGINS_ENTRY = /(?<=[\s"',;&{][\w.-]{0,30})/y;
/** What stands between an option's name and its value's quote once the sign is lost or moved. */
const BROKEN_SIGN = new RegExp(
  `(?:(?:${QUOTE}|(?!${QUOTE}\\s))${GAP}[^\\s=]?${GAP}(?:=\\s{0,20})?|` +
    `(?![\\w.-])(?:[^=,]{0,40}|[^]{0,8}\\*[^]{0,40}?|[^]{0,40}?\\*/\\s?)=\\s{0,20})(?=(?:E|U&)?${QUOTE})`,
  'y',
);
const LONGER_NAME = /[a-z._-]{2,60}\\?"?\s?[=:]|[\w.]{0,100}LoginModule/iy;
const PROSE = / [A-Z]?[a-z]{1,12}[,.]?(?:[\s']|$)/y;
/** A pattern for LIKE or a regular expression, which looks for a secret and holds none. */
const SEARCH_PATTERN = /[%([]|\\[wdS]|\.[*+]/y;

function listKind(before: string, sign: string, inOption: boolean): ListKind {
  if (sign === ':') return 'header';
  if (before === '?' || before === '&') return 'parameter';
  if (before === ';') return 'property';
  return inOption ? 'entry' : 'option';
}

function nameEndingAt(text: string, end: number): { before: string; name: string } {
  const [, before = '', name = ''] = matchAt(NAME_START, text, end) ?? [];
  return { before, name };
}

/** The value after a name and its sign. Undefined without a sign, and null if it is no secret. */
function assigned({ text, around, values }: Script, name: Range): Range | null | undefined {
  const link = matchAt(SIGN, text, name.to);
  if (!link) return undefined;
  const [whole, quote = '', sign = ''] = link;
  const signEnd = name.to + whole.length;
  const at = signEnd + (matchAt(BEFORE_VALUE, text, signEnd)?.[0].length ?? 0);
  const enclosure = around.enclosureAt(name.from);
  const inOption = around.optionAt(name.from) !== undefined;
  const inCode = around.isCode(name.from);
  const isKey = quote !== '' && !inOption && !(sign === ':' && quote.endsWith('"'));

  if (inCode && !enclosure) {
    const inQuery = around.clauseAt(name.from) === 'query';
    if (inQuery && sign === '=' && matchAt(BEGINS_CONDITION, text, name.from)) return null;
  } else if (inCode && enclosure) {
    if (at > enclosure.to ? text[at] !== "'" : matchAt(SEARCH_PATTERN, text, at)) return null;
  }
  if (enclosure && !inOption && quote === '') {
    const everyday = EVERYDAY_NAME.test(text.slice(name.from, name.to));
    const endsThere = signEnd <= enclosure.to && at >= enclosure.to;
    if (endsThere && (inCode || (enclosure.kind === 'comment' && sign === ':'))) return null;
    if (sign === ':' && everyday && matchAt(PROSE, text, signEnd)) return null;
  }
  const { before } = nameEndingAt(text, name.to);
  const inList = inOption || enclosure?.kind === 'string';
  return values.read(at, isKey ? null : listKind(before, sign, inList));
}

/** The value after a name whose sign is missing or mistyped, where a name has no other business. */
function adjoining({ text, around, values }: Script, name: Range): Range | null {
  if (around.isCode(name.from)) return null;
  const option = around.optionAt(name.from)?.name;
  const begins = (pattern: RegExp): boolean => matchAt(pattern, text, name.from) !== null;
  if (option === undefined && begins(BEGINS_OPTION)) {
    const link = matchAt(BROKEN_SIGN, text, name.to);
    if (link) return values.read(name.to + link[0].length, null);
  }
  const listed =
    option === undefined
      ? begins(BEGINS_SETTING) && around.enclosureAt(name.from) === undefined
      : (LIST_OPTION.test(option) && begins(BEGINS_ENTRY)) ||
        (ADDRESS_OPTION.test(option) && begins(BEGINS_PARAMETER));
  if (!listed || matchAt(LONGER_NAME, text, name.to)) return null;
  return { from: name.to, to: values.limit(name.to) };
}

/** Values that follow the name of a credential: as options, or within an option or a comment. */
export function* namedSecrets(script: Script): Generator<Finding> {
  const { text, around } = script;
  const found = (name: Range, value: Range): Finding => ({
    option: around.optionAt(name.from)?.name ?? nameEndingAt(text, name.to).name,
    ...value,
  });

  for (const { index, 0: word } of matchesOf(NAME, text)) {
    const name = { from: index, to: index + word.length };
    const signed = assigned(script, name);
    const value = signed === undefined ? adjoining(script, name) : signed;
    if (value) yield found(name, value);
  }

  for (const { index, indices } of matchesOf(MISTYPED_NAME, text)) {
    const [from, to] = indices?.[1] ?? [index, index];
    const isProse = to === index && text.startsWith(': ', index) && !around.optionAt(from);
    if (isProse || around.isCode(from) || matchAt(EXACT_NAME_BEFORE, text, index)) continue;
    const value = assigned(script, { from, to });
    if (value) yield found({ from, to }, value);
  }
}
