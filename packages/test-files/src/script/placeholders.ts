import { codeTokens } from '@streamfiddle/sql';

export interface Placeholder {
  name: string;
  /** What follows `:-`. */
  fallback: string | undefined;
  text: string;
  from: number;
  to: number;
}

const PLACEHOLDER = /\$\{([A-Za-z_][\w.-]{0,200})(?::-([^}\n]{0,1000}))?\}/g;

/** Each `${NAME}` and `${NAME:-fallback}` that is not in a comment. */
export function findPlaceholders(sql: string): Placeholder[] {
  if (!sql.includes('${')) return [];
  const tokens = codeTokens(sql);
  let next = 0;
  return [...sql.matchAll(PLACEHOLDER)].flatMap(
    ({ 0: text, 1: name = '', 2: fallback, index: from }) => {
      while ((tokens[next]?.to ?? Infinity) <= from) next++;
      const isCode = (tokens[next]?.from ?? Infinity) <= from;
      return isCode ? [{ name, fallback, text, from, to: from + text.length }] : [];
    },
  );
}
