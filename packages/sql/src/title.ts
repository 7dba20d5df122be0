import type { Fiddle } from '@streamfiddle/core/fiddles';
import { codeTokens } from './tokenize';

const TITLE_CHARACTERS = 70;
const SUMMARY_CHARACTERS = 200;
/** Enough of a panel for either, however long the panel is. */
const HEAD_CHARACTERS = 4000;

function clip(text: string, length: number): string {
  const characters = Array.from(text.replace(/[\s\p{Cc}]+/gu, ' ').trim());
  if (characters.length <= length) return characters.join('');
  return `${characters
    .slice(0, length - 1)
    .join('')
    .trimEnd()}…`;
}

function openingComment(sql: string): string | undefined {
  const comment = /^\s*(?:--+([^\n]*)|\/\*+(?!\+)([^]*?)\*\/)/.exec(sql.slice(0, HEAD_CHARACTERS));
  const text = comment?.[1] ?? comment?.[2];
  return text !== undefined && /[\p{L}\p{N}]/u.test(text) ? text : undefined;
}

function withoutComments(sql: string): string {
  return codeTokens(sql.slice(0, HEAD_CHARACTERS))
    .map(({ text, from }, index, tokens) => (tokens[index - 1]?.to === from ? text : ` ${text}`))
    .join('');
}

/** The start of the query on one line, or of the schema where there is no query. Plain text. */
export function fiddleSummary({ schema, query }: Pick<Fiddle, 'schema' | 'query'>): string {
  return clip(withoutComments(query) || withoutComments(schema), SUMMARY_CHARACTERS);
}

/** The comment that opens the query or the schema, if one does. Plain text. */
export function givenTitle(fiddle: Pick<Fiddle, 'schema' | 'query'>): string | undefined {
  // A comment right above a table is about that table.
  const heading = /^\s*(?:--.*\n\s*\n|\/\*)/.test(fiddle.schema.slice(0, HEAD_CHARACTERS));
  const title =
    openingComment(fiddle.query) ?? (heading ? openingComment(fiddle.schema) : undefined);
  return title === undefined ? undefined : clip(title, TITLE_CHARACTERS);
}

/** Its given title, or else the start of the query. Plain text. */
export function fiddleTitle(fiddle: Pick<Fiddle, 'schema' | 'query'>): string {
  return (givenTitle(fiddle) ?? clip(fiddleSummary(fiddle), TITLE_CHARACTERS)) || 'Empty fiddle';
}
