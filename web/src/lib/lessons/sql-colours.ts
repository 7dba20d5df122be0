import { tokenize } from '@streamfiddle/sql';
import { TOKEN_COLOURS, tokenStyle } from '$lib/language/token-style';

/** Fills an element with SQL in the editor's colours, for places that need no editor. */
export function paintSql(element: Element, sql: string): void {
  let end = 0;
  const pieces = tokenize(sql).flatMap((token, index, tokens) => {
    const span = document.createElement('span');
    span.style.color = TOKEN_COLOURS[tokenStyle(token, index, tokens)] ?? '';
    span.textContent = token.text;
    const gap = sql.slice(end, token.from);
    end = token.to;
    return [gap, span];
  });
  element.replaceChildren(...pieces);
}
