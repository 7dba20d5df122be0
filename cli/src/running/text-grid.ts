import type { Cell, Column } from '@streamfiddle/core/tables';
import { isNumeric, typeOf } from '@streamfiddle/table-data/cells';
import stringWidth from 'string-width';

const ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };
/** One long value must not pad every other row to its length. */
const WIDEST_PADDING = 80;

/** Control characters are spelt out, so that a value cannot break a line or drive the terminal. */
export function printable(text: string): string {
  return text.replace(
    /\p{Cc}/gu,
    (control) => ESCAPES[control] ?? `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
}

/** Aligned columns for a terminal. Rows may come in batches; a column widens when it must. */
export class TextGrid {
  readonly #columns: { name: string; width: number; right: boolean }[];
  #begun = false;

  constructor(columns: readonly Column[]) {
    this.#columns = columns.map((column) => ({
      name: printable(column.name),
      width: stringWidth(printable(column.name)),
      right: isNumeric(typeOf(column)),
    }));
  }

  /** The lines for these rows, after the header if they are the first. */
  write(rows: readonly (readonly Cell[])[]): string {
    const texts = rows.map((row) =>
      row.map((cell) => (cell === null ? '<NULL>' : printable(cell))),
    );
    for (const [index, column] of this.#columns.entries()) {
      for (const row of texts) {
        const width = Math.min(stringWidth(row[index] ?? ''), WIDEST_PADDING);
        column.width = Math.max(column.width, width);
      }
    }
    const header = this.#begun ? '' : this.#header();
    this.#begun = true;
    return header + texts.map((row) => this.#line(row)).join('');
  }

  #header(): string {
    const rule = this.#columns.map(({ width }) => '-'.repeat(width)).join('-+-');
    return `${this.#line(this.#columns.map(({ name }) => name))}${rule}\n`;
  }

  #line(texts: string[]): string {
    const cells = this.#columns.map(({ width, right }, index) => {
      const text = texts[index] ?? '';
      const padding = ' '.repeat(Math.max(0, width - stringWidth(text)));
      if (right) return padding + text;
      return index === this.#columns.length - 1 ? text : text + padding;
    });
    return `${cells.join(' | ')}\n`;
  }
}
