import type { Operator } from '@streamfiddle/core/trace';
import { parseDescription, selectedColumns, type Description } from './description';

/** An operator as 0.1.0 recorded it. */
export type RecordedOperator = Pick<Operator, 'id' | 'name' | 'description' | 'inputs' | 'table'>;

export interface TextNode extends Description {
  readonly operator: RecordedOperator;
  readonly inputs: TextNode[];
  isSink: boolean;
}

/** In the recorded order, in which each operator follows its inputs. */
export function readTextGraph(operators: readonly RecordedOperator[]): TextNode[] {
  const nodes = new Map<number, TextNode>(
    operators.map((operator) => [
      operator.id,
      { ...parseDescription(operator.description), operator, inputs: [], isSink: true },
    ]),
  );
  for (const node of nodes.values()) {
    for (const input of node.operator.inputs.flatMap((id) => nodes.get(id) ?? [])) {
      node.inputs.push(input);
      input.isSink = false;
    }
  }
  return [...nodes.values()];
}

/** Follows one of a node's input columns through renamings, to a source column or an expression. */
export function columnOrigin(node: TextNode, column: string): string {
  for (const input of node.inputs) {
    const { select } = input.terms;
    const expression = select === undefined ? column : selectedColumns(select).get(column);
    if (expression === undefined) continue;
    return expression.includes('(') ? expression : columnOrigin(input, expression);
  }
  return column;
}

export function clockOf(node: TextNode, column: string): 'event' | 'processing' {
  return /^proctime\(/i.test(columnOrigin(node, column)) ? 'processing' : 'event';
}
