import type { Mode } from '@streamfiddle/core/fiddles';
import type { ChangeKind } from '@streamfiddle/core/tables';
import type { Operator } from '@streamfiddle/core/trace';
import { readJobGraph } from './job-graph';
import { summarizeOperator, type OperatorSummary } from './operator-kinds';

export interface PlanNode extends OperatorSummary {
  operator: Operator;
  /** The change kinds that it can emit; null where a recording does not say. */
  kinds: ChangeKind[] | null;
  warning: string | null;
}

function describeLostWindow({ kind }: Operator): string {
  const [what, clause] =
    kind === 'aggregate' ? ['aggregation', 'GROUP BY'] : ['ranking', 'PARTITION BY'];
  return (
    `This window ${what} has become an ordinary one: it emits at once instead of when a window ` +
    `closes, drops no late row, and keeps every window for ever. Flink sees a window only if ` +
    `${clause} has both window_start and window_end, unchanged.`
  );
}

/** Explains the operators of one job, each after its inputs. */
export function readPlan(operators: readonly Operator[], mode: Mode): PlanNode[] {
  return readJobGraph(operators).map(({ operator }) => ({
    ...summarizeOperator(operator, mode === 'batch'),
    operator,
    kinds: operator.changelogMode.length > 0 ? operator.changelogMode : null,
    warning: operator.lostWindow ? describeLostWindow(operator) : null,
  }));
}
