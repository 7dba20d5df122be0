import type { Operator } from '@streamfiddle/core/trace';
import { kindOf } from '@streamfiddle/insight/plan';
import type { Tree } from './alignment';

/** An operator, or what has none: a union, or the table that a lookup asks. */
export interface PlanNode extends Tree<PlanNode> {
  operator?: Operator;
}

/** An operator that two paths share is in the tree twice. */
const MOST_NODES = 4000;

export const RANKS = ['rank', 'deduplicate', 'window-rank', 'window-deduplicate'];
const ORDERING = [...RANKS, 'over-aggregate', 'sort', 'temporal-sort', 'limit'];

export function landmarkOf(operator: Operator): string | undefined {
  const { kind } = operator;
  if (kind === 'source') return 'table';
  if (kindOf(operator).joins || kind === 'correlate' || kind === 'lookup-join') return 'join';
  if (kind === 'aggregate' || kind === 'window-aggregate') return 'grouping';
  if (kind === 'match') return 'pattern';
  return ORDERING.includes(kind) ? 'ordering' : undefined;
}

/** A tree for each end of the job. None if they are too large. */
export function planTreesOf(operators: readonly Operator[]): PlanNode[] {
  const byId = new Map(operators.map((operator) => [operator.id, operator]));
  let nodes = 0;

  function treeOf(operator: Operator): PlanNode {
    const { kind, inputs, sides = [], table, lookup } = operator;
    const bySide: PlanNode[][] = [];
    for (const [index, id] of ++nodes > MOST_NODES ? [] : inputs.entries()) {
      const input = byId.get(id);
      if (input) (bySide[sides[index] ?? 0] ??= []).push(treeOf(input));
    }
    const children = bySide.flatMap((side): PlanNode[] =>
      side.length > 1 ? [{ landmark: 'union', inputs: side }] : side,
    );
    if (lookup) children.push({ landmark: 'table', table: lookup.table, inputs: [] });
    const own = kind === 'source' && table !== null && { table };
    return { operator, landmark: landmarkOf(operator), inputs: children, ...own };
  }

  const read = new Set(operators.flatMap(({ inputs }) => inputs));
  const trees = operators.filter(({ id }) => !read.has(id)).map(treeOf);
  return nodes > MOST_NODES ? [] : trees;
}
