import type { Span } from '@streamfiddle/core/fiddles';
import type { Part } from '@streamfiddle/core/trace';
import { named, type Name } from '@streamfiddle/core/validation';
import type { ClauseKind } from '@streamfiddle/flink-pool';
import type { KnownClause, KnownStatement } from '../script/known-statement';
import { tokensOfCte } from '../script/part';
import type { Tree } from './alignment';

export type PartName = Omit<Part, 'operator' | 'fit'>;

/** One use of a clause. A CTE or view that is read twice is there twice, as it is in a trace's plan. */
export interface Use extends Tree<Use> {
  clause: KnownClause;
  reader: Use | undefined;
  part?: PartName;
}

/** CTEs that each read the one before twice would otherwise double without end. */
const MOST_USES = 2000;

/** The clauses that become an operator of their own, wherever the optimiser moves the others. */
const LANDMARKS: Partial<Record<ClauseKind, string>> = {
  TABLE: 'table',
  JOIN: 'join',
  UNION: 'union',
  GROUPING: 'grouping',
  PATTERN: 'pattern',
  OVER: 'ordering',
  ORDER: 'ordering',
};

function cteOf(owner: KnownStatement, name: Name): PartName {
  const end = owner.tokens[tokensOfCte(owner, name)[1]]?.to ?? 0;
  const span = { ...name.span, to: owner.span.from + end };
  return { kind: 'cte', name: name.name, span, nameSpan: name.span };
}

function nameAt({ names }: KnownStatement, { from }: Span): Name | undefined {
  return names.find(({ span }) => span.from === from);
}

/** A tree for each query of the statement, with its views in their places. None if they are too large. */
export function outlineOf(statement: KnownStatement): Use[] {
  let uses = 0;

  function resultsOf(owner: KnownStatement, reader?: Use): Use[] {
    const results = owner.clauses.filter(({ kind }) => kind === 'RESULT');
    return results.map((clause) => useOf(owner, clause, reader));
  }

  function useOf(owner: KnownStatement, clause: KnownClause, reader: Use | undefined): Use {
    const use: Use = { clause, reader, inputs: [], landmark: LANDMARKS[clause.kind] };
    if (++uses > MOST_USES) return use;
    const name = ['TABLE', 'CTE'].includes(clause.kind) ? nameAt(owner, clause.span) : undefined;
    const view = name?.kind === 'view' && owner.views.find((it) => definesView(it, name.name));
    if (view) {
      const nameSpan = named(view, 'creates', 'alters', 'replaces')[0]?.span ?? view.span;
      use.part = { kind: 'view', name: name.name, span: view.span, nameSpan };
      use.landmark = undefined;
      use.clause = { ...clause, computed: view.definition?.columns ?? [] };
      use.inputs = resultsOf(view, use);
      return use;
    }
    if (name?.kind === 'cte') use.part = cteOf(owner, name);
    else if (name) use.table = name.name;
    use.inputs = clause.inputs.flatMap((index) => {
      const input = owner.clauses[index];
      return input ? useOf(owner, input, use) : [];
    });
    return use;
  }

  const results = resultsOf(statement);
  return uses > MOST_USES ? [] : results;
}

function definesView(statement: KnownStatement, view: string): boolean {
  return named(statement, 'creates', 'alters', 'replaces').some(({ name }) => name === view);
}

/** Those that its rows go on to, nearest first. */
export function readersOf(use: Use): Use[] {
  const readers: Use[] = [];
  for (let { reader } = use; reader; { reader } = reader) readers.push(reader);
  return readers;
}
