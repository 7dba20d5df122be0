import { Graph, layout } from '@dagrejs/dagre';
import { kindOf, type PlanNode } from '@streamfiddle/insight/plan';

/** In rem, so that the graph grows with the page on a projector. */
export const CARD_WIDTH = 12.5;
const CARD_HEIGHT = { stateless: 2.625, stateful: 3.625 };
const GAP = { down: 1.25, across: 1.75, node: 1 };

/** The way that rows travel. */
export type Flow = 'down' | 'across';

export interface Card {
  node: PlanNode;
  left: number;
  top: number;
  height: number;
}

export interface Edge {
  /** The operator whose rows travel along it. */
  from: number;
  to: number;
  path: string;
}

export interface PlanLayout {
  cards: Card[];
  edges: Edge[];
  width: number;
  height: number;
}

interface Point {
  x: number;
  y: number;
}

export function isPlumbing({ operator }: PlanNode): boolean {
  return kindOf(operator).plumbing === true;
}

/** The operator that stands for this one in the drawing: itself, or the nearest that feeds it. */
export function drawnAs(nodes: PlanNode[], id: number): number[] {
  const node = nodes.find(({ operator }) => operator.id === id);
  return node && isPlumbing(node) ? node.operator.inputs.flatMap((at) => drawnAs(nodes, at)) : [id];
}

/** Leaves one card and enters the next along the flow, by way of the lane that dagre kept free. */
function curve(from: Card, to: Card, via: Point[], flow: Flow): string {
  const down = flow === 'down';
  const edgeOf = ({ left, top, height }: Card, far: number): Point =>
    down
      ? { x: left + CARD_WIDTH / 2, y: top + far * height }
      : { x: left + far * CARD_WIDTH, y: top + height / 2 };
  const [start, end] = [edgeOf(from, 1), edgeOf(to, 0)];
  const tip = down ? { ...end, y: end.y - 0.3 } : { ...end, x: end.x - 0.3 };
  const points = [start, ...via, tip];
  const bends = points.slice(1).map(({ x, y }, index) => {
    const before = points[index] ?? start;
    const [midX, midY] = [(before.x + x) / 2, (before.y + y) / 2];
    return down
      ? `C${before.x} ${midY} ${x} ${midY} ${x} ${y}`
      : `C${midX} ${before.y} ${midX} ${y} ${x} ${y}`;
  });
  return `M${start.x} ${start.y}${bends.join('')}L${end.x} ${end.y}`;
}

export function layOutPlan(nodes: PlanNode[], flow: Flow): PlanLayout {
  const shown = nodes.filter((node) => !isPlumbing(node));
  const links = shown.flatMap(({ operator }) =>
    operator.inputs.flatMap((id) => drawnAs(nodes, id)).map((from) => ({ from, to: operator.id })),
  );

  const graph = new Graph().setGraph({
    rankdir: flow === 'down' ? 'TB' : 'LR',
    ranksep: GAP[flow],
    nodesep: GAP.node,
    edgesep: GAP.node,
  });
  for (const { operator, state } of shown) {
    const height = CARD_HEIGHT[state === 'stateless' ? 'stateless' : 'stateful'];
    graph.setNode(String(operator.id), { width: CARD_WIDTH, height });
  }
  for (const { from, to } of links) graph.setEdge(String(from), String(to), {});
  layout(graph);

  const { width = 0, height = 0 } = graph.graph() as { width?: number; height?: number };
  const centreOf = (id: number): Point & { height: number } =>
    graph.node(String(id)) as Point & { height: number };

  // Dagre does not know a join's left side, so the drawing is mirrored if most lie on the right.
  const sideways = flow === 'down' ? 'x' : 'y';
  const crossed = shown.reduce((sum, { operator }) => {
    const [left, right] = links.filter(({ to }) => to === operator.id);
    if (!left || !right) return sum;
    return sum + Math.sign(centreOf(left.from)[sideways] - centreOf(right.from)[sideways]);
  }, 0);
  const place = ({ x, y }: Point): Point => {
    if (crossed <= 0) return { x, y };
    return flow === 'down' ? { x: width - x, y } : { x, y: height - y };
  };

  const cards = new Map<number, Card>();
  for (const node of shown) {
    const centre = centreOf(node.operator.id);
    const { x, y } = place(centre);
    cards.set(node.operator.id, {
      node,
      left: x - CARD_WIDTH / 2,
      top: y - centre.height / 2,
      height: centre.height,
    });
  }
  return {
    cards: [...cards.values()],
    edges: links.flatMap(({ from, to }) => {
      const [source, target] = [cards.get(from), cards.get(to)];
      if (!source || !target) return [];
      const { points } = graph.edge(String(from), String(to)) as { points: Point[] };
      // Between neighbouring ranks there are three points, and no card to go round.
      const via = points.length > 3 ? points.slice(1, -1).map(place) : [];
      return [{ from, to, path: curve(source, target, via, flow) }];
    }),
    width,
    height,
  };
}
