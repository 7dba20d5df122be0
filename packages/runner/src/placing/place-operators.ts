import type { Span } from '@streamfiddle/core/fiddles';
import type { Operator, Part } from '@streamfiddle/core/trace';
import { writtenBy } from '@streamfiddle/core/validation';
import type { KnownStatement } from '../script/known-statement';
import { allOf } from './alignment';
import { outlineOf, readersOf, type Use } from './outline';
import { isFilter, Pairs, type Pair } from './pairs';
import { endOf } from './part-ends';
import { landmarkOf, planTreesOf } from './plan-tree';

/** They come with the table that they follow. */
const OF_A_TABLE = ['watermark-assigner', 'changelog-normalize', 'drop-update-before'];
/** They do the first half of the grouping that follows. */
const OF_A_GROUPING = ['local-aggregate', 'local-window-aggregate', 'expand'];

function only<Item>(items: Item[]): Item | undefined {
  return items.length === 1 ? items[0] : undefined;
}

/** One that is written here, or else the one further on that can have been pushed here. */
function filterBehind({ conditions = [] }: Operator, { sql }: Pair, pairs: Pairs): Use | undefined {
  const read = conditions.flatMap(({ columns }) => columns);
  const moved = readersOf(sql.base).filter((use) => pairs.mayHaveMoved(use));
  const [written, ...others] = sql.above.filter(isFilter);
  const candidates = written ? [written, ...others] : moved;
  const naming = candidates.filter(({ clause }) => read.some((it) => clause.names.includes(it)));
  return only(naming) ?? written ?? only(candidates);
}

function useBehind(operator: Operator, pair: Pair, pairs: Pairs): Use | undefined {
  const { kind, filter } = operator;
  const { base, above } = pair.sql;
  if (OF_A_TABLE.includes(kind)) return base.landmark === 'table' ? base : undefined;
  if (OF_A_GROUPING.includes(kind)) return readersOf(base).find(({ landmark }) => landmark);
  if (kind === 'window-table-function') return above.find(({ clause }) => clause.kind === 'WINDOW');
  if (kind !== 'calc') return undefined;
  if (filter !== undefined) return filterBehind(operator, pair, pairs);
  return above.findLast(({ clause }) => clause.kind === 'SELECT' && clause.names.join() !== '*');
}

/** Where the optimiser has reshaped the plan: an operator that is alone of its sort, as its clause is. */
function soleUseBehind(
  operator: Operator,
  operators: readonly Operator[],
  uses: Use[],
): Use | undefined {
  const { kind, table } = operator;
  if (kind === 'source') return only(uses.filter((use) => use.table === table));
  const sortOf = (it: Operator): string | undefined =>
    it.kind === 'calc' && it.filter !== undefined ? 'filter' : landmarkOf(it);
  const sorts = operators.map(sortOf);
  const sort = sortOf(operator);
  if (sort === undefined || sorts.indexOf(sort) !== sorts.lastIndexOf(sort)) return undefined;
  // The planner moves conditions between a join and the filters round it.
  if (sort === 'filter') return sorts.includes('join') ? undefined : only(uses.filter(isFilter));
  return only(uses.filter(({ landmark }) => landmark === sort));
}

export interface Placed {
  operators: Operator[];
  parts?: Part[];
}

/** Gives operators the SQL that they came from, and CTEs and views the operators that end them. */
export function placeOperators(operators: readonly Operator[], statement: KnownStatement): Placed {
  const outline = outlineOf(statement);
  const uses = allOf(outline);
  const pairs = new Pairs(outline, planTreesOf(operators));
  const paired = new Map<Operator | undefined, Use | undefined>();
  for (const pair of pairs.all) {
    paired.set(pair.base.operator, pair.sql.base);
    for (const operator of pair.above) paired.set(operator, useBehind(operator, pair, pairs));
  }

  function spanOf(operator: Operator): Span | undefined {
    if (operator.kind === 'sink')
      return only(writtenBy(statement).filter(({ name }) => name === operator.table))?.span;
    return (paired.get(operator) ?? soleUseBehind(operator, operators, uses))?.clause.span;
  }

  const parts = uses.flatMap((use) => (use.part ? { ...use.part, ...endOf(use, pairs) } : []));
  return {
    operators: operators.map((operator) => {
      const span = spanOf(operator);
      return span && span.from < span.to ? { ...operator, span } : operator;
    }),
    ...(parts.length > 0 && { parts }),
  };
}
