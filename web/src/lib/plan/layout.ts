import { Graph, layout } from '@dagrejs/dagre';
import { kindOf, type PlanNode } from '@streamfiddle/insight/plan';

/** In rem, so that the graph grows with the page on a projector. */
export const CARD = { width: 10.5, height: 4.25 };
const GAP = { rank: 1.75, node: 1 };

export interface Card {
  node: PlanNode;
  left: number;
  top: number;
}

export interface Edge {
  /** The operator whose rows travel along it. */
  from: number;
  path: string;
}

export interface PlanLayout {
  cards: Card[];
  edges: Edge[];
  width: number;
  height: number;
}

export function isPlumbing({ operator }: PlanNode): boolean {
  return kindOf(operator).plumbing === true;
}

function curve(from: Card, to: Card): string {
  const [x1, y1] = [from.left + CARD.width, from.top + CARD.height / 2];
  const [x2, y2] = [to.left, to.top + CARD.height / 2];
  const bend = x2 - GAP.rank / 2;
  return `M${x1} ${y1}H${x2 - GAP.rank}C${bend} ${y1} ${bend} ${y2} ${x2 - 0.3} ${y2}H${x2}`;
}

/** Places the operators from left to right. */
export function layOutPlan(nodes: PlanNode[]): PlanLayout {
  const byId = new Map(nodes.map((node) => [node.operator.id, node]));
  const shownInputs = (node: PlanNode): number[] =>
    node.operator.inputs.flatMap((id) => {
      const input = byId.get(id);
      return input && isPlumbing(input) ? shownInputs(input) : [id];
    });
  const shown = nodes.filter((node) => !isPlumbing(node));
  const links = shown.flatMap((node) =>
    shownInputs(node).map((from) => ({ from, to: node.operator.id })),
  );

  const graph = new Graph().setGraph({
    rankdir: 'LR',
    ranksep: GAP.rank,
    nodesep: GAP.node,
    edgesep: CARD.height,
  });
  for (const { operator } of shown) graph.setNode(String(operator.id), { ...CARD });
  for (const { from, to } of links) graph.setEdge(String(from), String(to), {});
  layout(graph);

  const cards = new Map<number, Card>();
  for (const node of shown) {
    const { x, y } = graph.node(String(node.operator.id)) as { x: number; y: number };
    cards.set(node.operator.id, { node, left: x - CARD.width / 2, top: y - CARD.height / 2 });
  }
  const placed = [...cards.values()];
  return {
    cards: placed,
    edges: links.flatMap(({ from, to }) => {
      const [source, target] = [cards.get(from), cards.get(to)];
      return source && target ? [{ from, path: curve(source, target) }] : [];
    }),
    width: Math.max(0, ...placed.map(({ left }) => left + CARD.width)),
    height: Math.max(0, ...placed.map(({ top }) => top + CARD.height)),
  };
}
