import type { Operator } from '@streamfiddle/core/trace';
import { align, type Stretch } from './alignment';
import type { Use } from './outline';
import { RANKS, type PlanNode } from './plan-tree';

/** A stretch of the SQL, and the operators that it became. */
export interface Pair {
  sql: Stretch<Use>;
  base: PlanNode;
  above: Operator[];
}

export function isFilter({ clause }: Use): boolean {
  return clause.kind === 'FILTER';
}

export function isRank({ operator }: PlanNode): boolean {
  return RANKS.includes(operator?.kind ?? '');
}

/** The plan has as many conditions here as the SQL, of which a rank takes one for its limit. */
function keepsItsFilters({ sql, base, above }: Pair): boolean {
  const written = sql.above.filter(isFilter).reduce((sum, it) => sum + it.clause.conditions, 0);
  const planned = above.reduce(
    (sum, { filter, conditions }) => sum + (conditions?.length ?? Number(filter !== undefined)),
    0,
  );
  return written - Number(isRank(base)) === planned;
}

/** A statement's clauses beside its job's operators. */
export class Pairs {
  readonly all: Pair[];
  readonly #byUse = new Map<Use, Pair>();

  constructor(outline: readonly Use[], plan: readonly PlanNode[]) {
    this.all = align(outline, plan).map(([sql, { base, above }]) => ({
      sql,
      base,
      above: above.flatMap(({ operator }) => operator ?? []),
    }));
    for (const pair of this.all) for (const use of pair.sql.above) this.#byUse.set(use, pair);
  }

  /** For a clause that is no landmark. */
  around(use: Use): Pair | undefined {
    return this.#byUse.get(use);
  }

  /** Some of its condition may have been pushed towards the tables. */
  mayHaveMoved(use: Use): boolean {
    const pair = this.around(use);
    return use.clause.movable && !(pair && keepsItsFilters(pair));
  }
}
