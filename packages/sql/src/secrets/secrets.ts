import type { Fiddle, Panel, Span } from '@streamfiddle/core/fiddles';
import { tokenize, type Token } from '../tokenize';

export const MASK = '****';

/** A stretch of SQL that holds a credential, and the option that it belongs to. */
export interface Secret extends Span {
  option: string;
}

type Range = Omit<Secret, 'panel'>;

/** Matched against the end of an option's name, so `fields.password.length` is no secret. */
const SECRET_NAME = new RegExp(
  '(?:password|passwd|passphrase|[._-]pass|pwd|secret|token|credentials?(?:[._-]?json)?|' +
    'user[._-]?info|authorization|cookie|' +
    '(?:api|access|secret|private|account|shared|license|keystore|encryption|auth)[._-]?key' +
    '(?:[._-]?id)?|\\.account\\.key\\..*)$',
  'i',
);

/** Credentials within a longer value. The first group of each is the secret. */
const EMBEDDED = [
  // scheme://user:password@host, where the password may itself hold an @
  /:\/\/[^\s:/@']*:([^\s']{1,500})@/dg,
  /\bhttps?:\/\/([^\s:/@']+)@/dg,
  /:oracle:\w+:[^\s/@']+\/([^\s']{1,500})@/dg,
  // JAAS entries, in either kind of quotes
  /(?:password|secret|token|key)\s*=\s*"([^"]*)"/dgi,
  /(?:password|secret|token|key)\s*=\s*''([^']*)''/dgi,
  // URL parameters and connection strings
  /(?:password|pwd|secret|token|\bsig|signature|(?:api|access|account)[_-]?key)=([^\s&;"']+)/dgi,
  /\b(?:Bearer|Basic) ([\w+/=.~-]{8,})/dg,
];

/** Already masked, or a name for something that is kept elsewhere. */
const PLACEHOLDER = /^(?:\**|\$\{[^}]*\}|<[^>]*>)$/;
/** Comments are searched too, as options are often commented out, but not to any depth. */
const COMMENT_DEPTH = 3;

/** What lies between an operand's quotes. Double quotes are a mistake, but leak all the same. */
function contentOf(token: Token | undefined): { text: string; from: number } | undefined {
  if (token?.kind === 'setting') return token;
  if (token?.kind !== 'string' && !token?.text.startsWith('"')) return undefined;
  const start = token.text.search(/['"]/) + 1;
  const text = token.text.slice(start, token.unfinished ? undefined : -1);
  return { text, from: token.from + start };
}

function secretsOfOption(option: string, value: string): [from: number, to: number][] {
  if (SECRET_NAME.test(option)) return [[0, value.length]];
  const found = EMBEDDED.flatMap((pattern) =>
    [...value.matchAll(pattern)].flatMap(({ indices }) => (indices?.[1] ? [indices[1]] : [])),
  ).sort(([a], [b]) => a - b);
  const merged: [number, number][] = [];
  for (const [from, to] of found) {
    const last = merged.at(-1);
    if (last && from <= last[1]) last[1] = Math.max(last[1], to);
    else merged.push([from, to]);
  }
  return merged;
}

function secretsIn(sql: string, offset: number, depth: number): Range[] {
  const tokens = tokenize(sql);
  const code = tokens.filter(({ kind }) => kind !== 'comment');
  const inOptions = code.flatMap((sign, index): Range[] => {
    const option = contentOf(code[index - 1])?.text;
    const value = contentOf(code[index + 1]);
    if (sign.text !== '=' || option === undefined || !value) return [];
    const start = offset + value.from;
    return secretsOfOption(option, value.text)
      .filter(([from, to]) => !PLACEHOLDER.test(value.text.slice(from, to)))
      .map(([from, to]) => ({ option, from: start + from, to: start + to }));
  });
  const inComments = tokens
    .filter(({ kind }) => kind === 'comment' && depth < COMMENT_DEPTH)
    .flatMap(({ text, from, unfinished }) => {
      const body = text.slice(2, text.startsWith('/*') && !unfinished ? -2 : undefined);
      // Begun at the first option, since an apostrophe in the prose before it would open a string.
      const start = Math.max(0, body.search(/'[\w.-]+'\s*=/));
      return secretsIn(body.slice(start), offset + from + 2 + start, depth + 1);
    });
  return [...inOptions, ...inComments].sort((a, b) => a.from - b.from);
}

/** Passwords, keys and URL credentials in table options, hints and SET, in text order. */
export function findSecrets(fiddle: Pick<Fiddle, Panel>): Secret[] {
  return (['schema', 'query'] as const).flatMap((panel) =>
    secretsIn(fiddle[panel], 0, 0).map((range) => ({ ...range, panel })),
  );
}

export function maskSecrets<Sql extends Pick<Fiddle, Panel>>(fiddle: Sql): Sql {
  const masked = { schema: fiddle.schema, query: fiddle.query };
  for (const { panel, from, to } of findSecrets(fiddle).reverse()) {
    masked[panel] = masked[panel].slice(0, from) + MASK + masked[panel].slice(to);
  }
  return { ...fiddle, ...masked };
}
