import { closingIndex, isName, isWord, tokenValue, type Token } from '@streamfiddle/sql';

export type Operator = '=' | '<>' | '<' | '>' | 'LIKE' | 'IS NULL';

export interface ColumnReference {
  qualifier: string | null;
  name: string;
}

export interface Comparison {
  column: ColumnReference;
  operator: Operator;
  literal: string;
}

const OPERATORS = new Map<string, Operator>([
  ['=', '='],
  ['<>', '<>'],
  ['!=', '<>'],
  ['<', '<'],
  ['<=', '<'],
  ['>', '>'],
  ['>=', '>'],
  ['LIKE', 'LIKE'],
]);

/** Functions whose result is close enough to their argument for a comparison to bear on it. */
const TRANSPARENT =
  'CAST TRY_CAST LOWER UPPER TRIM COALESCE IFNULL ABS ROUND MIN MAX AVG SUM FIRST LAST'.split(' ');

function literalAt(tokens: readonly Token[], index: number): string | null {
  const token = tokens[index];
  if (token?.kind === 'string' || token?.kind === 'number') return tokenValue(token);
  const next = tokens[index + 1];
  if (token?.text === '-' && next?.kind === 'number') return `-${next.text}`;
  const typed = isWord(token, 'DATE', 'TIME', 'TIMESTAMP') && next?.kind === 'string';
  return typed ? tokenValue(next) : null;
}

/** The column that the expression starting at `index` is, or is a transparent function of. */
function columnFrom(tokens: readonly Token[], index: number): ColumnReference | null {
  let at = index;
  while (isWord(tokens[at], ...TRANSPARENT) && tokens[at + 1]?.text === '(') at += 2;
  const path: string[] = [];
  for (let token; (token = tokens[at]) && isName(token); at += 2) {
    path.push(tokenValue(token));
    if (tokens[at + 1]?.text === '(') return null;
    if (tokens[at + 1]?.text !== '.') break;
  }
  const name = path.pop();
  return name === undefined ? null : { qualifier: path.pop() ?? null, name };
}

/** Reads a script's comparisons. It goes by tokens alone: a wrong guess costs only realism. */
export class ComparisonReader {
  readonly comparisons: Comparison[] = [];
  /** Pairs of columns that the SQL requires to be equal. */
  readonly equalities: [ColumnReference, ColumnReference][] = [];
  readonly #tokens: readonly Token[];
  readonly #openings = new Map<number, number>();

  constructor(tokens: readonly Token[]) {
    this.#tokens = tokens;
    const open: number[] = [];
    tokens.forEach((token, index) => {
      if (token.text === '(') open.push(index);
      else if (token.text === ')') this.#openings.set(index, open.pop() ?? index);
      else this.#readAt(token, index);
    });
  }

  #readAt(token: Token, index: number): void {
    const tokens = this.#tokens;
    const operator = OPERATORS.get(token.text.toUpperCase());
    if (!operator && !isWord(token, 'IN', 'BETWEEN', 'IS', 'CASE')) return;
    if (isWord(token, 'CASE')) {
      this.#readCase(index);
      return;
    }
    const negated = isWord(tokens[index - 1], 'NOT');
    const left = this.#columnUpTo(index - (negated ? 2 : 1));
    if (operator) {
      const right = literalAt(tokens, index + 1) === null ? columnFrom(tokens, index + 1) : null;
      if (left && right && operator === '=') this.equalities.push([left, right]);
      if (!negated) this.#add(left, operator, index + 1);
      const mirrored = operator === '<' ? '>' : operator === '>' ? '<' : operator;
      this.#add(right, mirrored, index - (tokens[index - 2]?.text === '-' ? 2 : 1));
    } else if (isWord(token, 'BETWEEN')) {
      this.#add(left, '>', index + 1);
      const and = [2, 3].find((offset) => isWord(tokens[index + offset], 'AND'));
      if (and) this.#add(left, '<', index + and + 1);
    } else if (isWord(token, 'IN')) {
      this.#readList(left, negated ? '<>' : '=', index + 1);
    } else if (left && isName(tokens[index - 1])) {
      const operand = tokens[index + (isWord(tokens[index + 1], 'NOT') ? 2 : 1)];
      if (isWord(operand, 'NULL')) {
        this.comparisons.push({ column: left, operator: 'IS NULL', literal: '' });
      }
    }
  }

  #readList(left: ColumnReference | null, operator: Operator, open: number): void {
    const tokens = this.#tokens;
    if (!left || tokens[open]?.text !== '(') return;
    if (isWord(tokens[open + 1], 'SELECT')) {
      const right = columnFrom(tokens, open + (isWord(tokens[open + 2], 'DISTINCT') ? 3 : 2));
      if (right) this.equalities.push([left, right]);
      return;
    }
    const close = closingIndex(tokens, open);
    for (let at = open; at < close; at++) {
      if (at === open || tokens[at]?.text === ',') this.#add(left, operator, at + 1);
    }
  }

  /** `CASE status WHEN 'paid' THEN …` */
  #readCase(index: number): void {
    const tokens = this.#tokens;
    if (isWord(tokens[index + 1], 'WHEN')) return;
    const column = columnFrom(tokens, index + 1);
    for (let at = index + 1; at < tokens.length && !isWord(tokens[at], 'END', 'CASE'); at++) {
      if (isWord(tokens[at], 'WHEN')) this.#add(column, '=', at + 1);
    }
  }

  #columnUpTo(last: number): ColumnReference | null {
    const opening = this.#openings.get(last);
    if (opening !== undefined) return columnFrom(this.#tokens, opening - 1);
    return columnFrom(this.#tokens, this.#tokens[last - 1]?.text === '.' ? last - 2 : last);
  }

  #add(column: ColumnReference | null, operator: Operator, literalIndex: number): void {
    const literal = literalAt(this.#tokens, literalIndex);
    if (column && literal !== null) this.comparisons.push({ column, operator, literal });
  }
}
