import type { Expression } from './expression';

export type ColumnExpression = Extract<Expression, { is: 'column' }>;
export type CallExpression = Extract<Expression, { is: 'call' }>;

/** The expression and all within it, each before its operands. */
export function partsOf(expression: Expression): Expression[] {
  return [expression, ...(expression.is === 'call' ? expression.operands.flatMap(partsOf) : [])];
}

export function columnsIn(expression: Expression): ColumnExpression[] {
  return partsOf(expression).filter((part) => part.is === 'column');
}

export function isCall<Name extends string>(
  expression: Expression | undefined,
  ...names: Name[]
): expression is CallExpression & { name: Name } {
  return expression?.is === 'call' && names.some((name) => name === expression.name);
}

export function withoutCasts(expression: Expression): Expression {
  const [inner] = isCall(expression, 'CAST', 'TRY_CAST') ? expression.operands : [];
  return inner ? withoutCasts(inner) : expression;
}

/** The text of a constant; null for NULL, and for anything that is no constant. */
export function literalOf(expression: Expression | undefined): string | null {
  const bare = expression && withoutCasts(expression);
  return bare?.is === 'literal' ? bare.value : null;
}

/** An expression without the constant factors round it: `ms / 1000` is `ms`, times 0.001. */
export function withoutFactors(given: Expression): { inner: Expression; factor: number } {
  const expression = withoutCasts(given);
  const [left, right] = isCall(expression, '*', '/') ? expression.operands : [];
  if (!left || !right || expression.is !== 'call') return { inner: expression, factor: 1 };
  const divides = expression.name === '/';
  const [scaled, by] = literalOf(right) !== null || divides ? [left, right] : [right, left];
  const constant = Number(literalOf(by));
  if (!constant) return { inner: expression, factor: 1 };
  const { inner, factor } = withoutFactors(scaled);
  return { inner, factor: divides ? factor / constant : factor * constant };
}
