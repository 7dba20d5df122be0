import { writtenBy } from '@streamfiddle/core/validation';
import type { Span } from '@streamfiddle/core/fiddles';
import type { Operator } from '@streamfiddle/core/trace';
import type { ClauseKind } from '@streamfiddle/flink-pool';
import { kindOf } from '@streamfiddle/insight/plan';
import { tableReads, type KnownStatement } from '../script/known-statement';

const ORDERING = [
  'over-aggregate',
  'rank',
  'deduplicate',
  'window-rank',
  'window-deduplicate',
  'sort',
  'temporal-sort',
  'limit',
];

/** The clauses that can give rise to an operator. */
function clausesBehind(operator: Operator): ClauseKind[] {
  const { kind, filter } = operator;
  if (kindOf(operator).joins) return ['JOIN'];
  if (kind === 'calc') return filter === undefined ? [] : ['FILTER'];
  if (kind === 'aggregate' || kind === 'window-aggregate') return ['GROUPING'];
  if (kind === 'match') return ['PATTERN'];
  return ORDERING.includes(kind) ? ['OVER', 'ORDER'] : [];
}

function only<Item>(items: Item[]): Item | undefined {
  return items.length === 1 ? items[0] : undefined;
}

/**
 * Gives operators the SQL that they came from. The planner keeps no places, so an operator gets one
 * only where it is the sole one of its sort, and the statement and its views have one such clause.
 */
export function placeOperators(
  operators: readonly Operator[],
  statement: KnownStatement,
): Operator[] {
  const clauses = [statement, ...statement.views].flatMap((each) => each.clauses);
  const reads = tableReads(statement);
  const sorts = operators.map((operator) => clausesBehind(operator).join());

  function spanOf(operator: Operator, index: number): Span | undefined {
    const { kind, table } = operator;
    if (kind === 'source') return only(reads.filter(({ name }) => name === table))?.span;
    if (kind === 'sink')
      return only(writtenBy(statement).filter(({ name }) => name === table))?.span;
    const sort = sorts[index] ?? '';
    if (sort === '' || sorts.indexOf(sort) !== sorts.lastIndexOf(sort)) return undefined;
    // The planner moves conditions between a join and the filters round it.
    if (sort === 'FILTER' && sorts.includes('JOIN')) return undefined;
    return only(clauses.filter((clause) => clausesBehind(operator).includes(clause.kind)))?.span;
  }

  return operators.map((operator, index) => {
    const span = spanOf(operator, index);
    return span ? { ...operator, span } : operator;
  });
}
