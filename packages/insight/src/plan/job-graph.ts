import type { Operator, OperatorProgress } from '@streamfiddle/core/trace';

export interface JobNode {
  readonly operator: Operator;
  /** In Flink's order: a join's left input comes first. */
  readonly inputs: JobNode[];
  readonly outputs: JobNode[];
}

/** Links a job's operators, and orders them so that each follows its inputs. */
export function readJobGraph(operators: readonly Operator[]): JobNode[] {
  const nodes = new Map<number, JobNode>(
    operators.map((operator) => [operator.id, { operator, inputs: [], outputs: [] }]),
  );
  for (const node of nodes.values()) {
    for (const id of node.operator.inputs) {
      const input = nodes.get(id);
      if (!input) continue;
      node.inputs.push(input);
      input.outputs.push(node);
    }
  }
  return upstreamOf(...[...nodes.values()].filter(isSink));
}

export function isSource(node: JobNode): boolean {
  return node.inputs.length === 0;
}

export function isSink(node: JobNode): boolean {
  return node.outputs.length === 0;
}

/** The nodes and all that feeds them, each after its inputs. */
export function upstreamOf(...nodes: JobNode[]): JobNode[] {
  const found = new Set<JobNode>();
  const visit = (node: JobNode): void => {
    if (found.has(node)) return;
    node.inputs.forEach(visit);
    found.add(node);
  };
  nodes.forEach(visit);
  return [...found];
}

/** The part of a job that ends in these operators, as one INSERT of a statement set does. */
export function operatorsLeadingTo(operators: readonly Operator[], ends: number[]): Operator[] {
  const nodes = readJobGraph(operators).filter(({ operator }) => ends.includes(operator.id));
  return upstreamOf(...nodes).map(({ operator }) => operator);
}

/** The tables whose rows can reach a node. */
export function tablesFeeding(node: JobNode): string[] {
  const sources = upstreamOf(node).filter(isSource);
  return [...new Set(sources.flatMap((source) => source.operator.table ?? []))];
}

export function countersOf(
  operators: readonly OperatorProgress[] | undefined,
  node: JobNode,
): OperatorProgress {
  const { id } = node.operator;
  const untouched = { id, rowsIn: 0, rowsOut: 0, dropped: null, watermark: null, nextTimer: null };
  return operators?.find((counters) => counters.id === id) ?? untouched;
}
