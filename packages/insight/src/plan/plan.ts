import type { ChangeKind } from '@streamfiddle/core/tables';
import type { Operator } from '@streamfiddle/core/trace';
import { readAdvice, readChangelogModes, readPhysicalPlan, type Advice } from './explain';
import { readJobGraph } from './job-graph';
import { findLostWindow } from './lost-window';
import { summarizeOperator, type OperatorSummary } from './operator-class';

export interface PlanNode extends OperatorSummary {
  operator: Operator;
  /** The change kinds that it can emit; null until EXPLAIN has arrived. */
  kinds: ChangeKind[] | null;
  warning: string | null;
}

export interface Plan {
  /** Each follows its inputs. */
  nodes: PlanNode[];
  advice: Advice[];
}

/** Explains the operators of one job, with the help of Flink's EXPLAIN where there is one. */
export function readPlan(
  operators: readonly Operator[],
  explain: string | null,
  batch = false,
): Plan {
  const graph = readJobGraph(operators);
  const modes = readChangelogModes(graph, readPhysicalPlan(explain ?? ''));
  return {
    nodes: graph.map((node) => ({
      ...summarizeOperator(node, batch),
      operator: node.operator,
      kinds: batch ? ['+I'] : (modes.get(node) ?? null),
      warning: batch ? null : findLostWindow(node),
    })),
    advice: readAdvice(explain ?? ''),
  };
}
