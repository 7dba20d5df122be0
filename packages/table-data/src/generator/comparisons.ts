import {
  isCall,
  literalOf,
  partsOf,
  withoutCasts,
  type Expression,
} from '@streamfiddle/core/tables';

export type Operator = '=' | '<>' | '<' | '>' | 'LIKE' | 'IS NULL';

/** A table's column, or a field within one. */
export interface ColumnReference {
  table: string;
  name: string;
}

export interface Comparison {
  column: ColumnReference;
  operator: Operator;
  literal: string;
}

const OPERATORS: Partial<Record<string, Operator>> = {
  '=': '=',
  '<>': '<>',
  '<': '<',
  '<=': '<',
  '>': '>',
  '>=': '>',
  LIKE: 'LIKE',
};

/** Functions whose result is close enough to their argument for a comparison to bear on it. */
const TRANSPARENT =
  'CAST TRY_CAST LOWER UPPER TRIM COALESCE IFNULL ABS ROUND MIN MAX AVG SUM FIRST LAST PREV FINAL RUNNING'.split(
    ' ',
  );

function mirrored(operator: Operator): Operator {
  return operator === '<' ? '>' : operator === '>' ? '<' : operator;
}

function withoutTransparent(expression: Expression): Expression {
  const inner = isCall(expression, ...TRANSPARENT)
    ? expression.operands.find(({ is }) => is !== 'literal')
    : undefined;
  return inner ? withoutTransparent(inner) : expression;
}

function referenceTo(expression: Expression | undefined): ColumnReference | null {
  const column = expression && withoutTransparent(expression);
  return column?.is === 'column' ? { table: column.table, name: column.path.at(-1) ?? '' } : null;
}

/** What each side of some arithmetic must pass for the whole to pass: null for a side left open. */
function shares(
  name: string,
  [left, right]: (number | null)[],
  bound: number,
): [number | null, number | null] {
  if (typeof right === 'number') {
    const undone = {
      '+': bound - right,
      '-': bound + right,
      '*': bound / right,
      '/': bound * right,
    };
    return [undone[name as keyof typeof undone], null];
  }
  if (typeof left === 'number')
    return [null, name === '+' ? bound - left : name === '*' ? bound / left : null];
  if (name === '+') return [bound / 2, bound / 2];
  return name === '*' && bound >= 0 ? [Math.sqrt(bound), Math.sqrt(bound)] : [null, null];
}

/** `price * quantity > 5000` holds where both exceed its root. */
function comparisonsOf(side: Expression, operator: Operator, literal: string): Comparison[] {
  const column = referenceTo(side);
  if (column) return [{ column, operator, literal }];
  const sum = withoutTransparent(side);
  if (!isCall(sum, '+', '-', '*', '/') || sum.operands.length !== 2) return [];
  const constants = sum.operands
    .map(literalOf)
    .map((text) => (text === null ? null : Number(text)));
  const flips = ['*', '/'].includes(sum.name) && constants.some((it) => it !== null && it < 0);
  return shares(sum.name, constants, Number(literal)).flatMap((bound, at) => {
    const operand = sum.operands[at];
    if (!operand || bound === null || !Number.isFinite(bound)) return [];
    const own = flips ? mirrored(operator) : operator;
    const rounded = (own === '<' ? Math.floor : Math.ceil)(bound * 100) / 100;
    return comparisonsOf(operand, own, String(rounded));
  });
}

/** What the SQL compares its columns with. */
export function readComparisons(expressions: readonly Expression[]): Comparison[] {
  const parts = expressions.flatMap(partsOf);
  const negated = new Set(parts.flatMap((part) => (isCall(part, 'NOT') ? part.operands : [])));
  const all = parts.flatMap((part): Comparison[] => {
    if (part.is !== 'call') return [];
    const [left, right] = part.operands;
    if (part.name === 'IS NULL' || part.name === 'IS NOT NULL') {
      const column = left && withoutCasts(left).is === 'column' && referenceTo(left);
      return column ? [{ column, operator: 'IS NULL', literal: '' }] : [];
    }
    const operator = OPERATORS[part.name];
    if (!operator || !left || !right || (operator === 'LIKE' && negated.has(part))) return [];
    const [before, after] = [literalOf(left), literalOf(right)];
    if (after !== null) return comparisonsOf(left, operator, after);
    return before === null ? [] : comparisonsOf(right, mirrored(operator), before);
  });
  // A view's comparisons come again with each query that reads it.
  return [...new Map(all.map((each) => [JSON.stringify(each), each])).values()];
}

/** Pairs of columns that the SQL requires to be equal. */
export function readEqualities(
  expressions: readonly Expression[],
): [ColumnReference, ColumnReference][] {
  return expressions.flatMap(partsOf).flatMap((part) => {
    const [left, right] = isCall(part, '=') ? part.operands.map(referenceTo) : [];
    return left && right ? [[left, right]] : [];
  });
}
