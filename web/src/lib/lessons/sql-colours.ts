import { tokenize } from '@streamfiddle/core/sql';
import { tokenStyle, type TokenStyle } from '$lib/language/token-style';

const COLOURS: Partial<Record<TokenStyle, string>> = {
  keyword: 'keyword',
  boolean: 'number',
  null: 'number',
  type: 'type',
  function: 'function',
  string: 'string',
  number: 'number',
  comment: 'comment',
};

/** Fills an element with SQL in the editor's colours, for places that need no editor. */
export function paintSql(element: Element, sql: string): void {
  let end = 0;
  const pieces = tokenize(sql).flatMap((token, index, tokens) => {
    const span = document.createElement('span');
    const colour = COLOURS[tokenStyle(token, index, tokens)];
    if (colour) span.style.color = `var(--syntax-${colour})`;
    span.textContent = token.text;
    const gap = sql.slice(end, token.from);
    end = token.to;
    return [gap, span];
  });
  element.replaceChildren(...pieces);
}
