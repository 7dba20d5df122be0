import type { ChangeKind } from '@streamfiddle/core/tables';
import type { Advice } from '@streamfiddle/core/trace';
import { parseDescription, splitList } from './description';
import type { TextNode } from './text-graph';

/** One line of the physical plan in Flink's EXPLAIN. */
export interface ExplainedNode {
  type: string;
  /** Null where the plan has no changelog modes, as in batch. */
  kinds: ChangeKind[] | null;
  inputs: ExplainedNode[];
}

/** PD is a delete that carries only its key. */
const KINDS: Record<string, ChangeKind> = { I: '+I', UB: '-U', UA: '+U', D: '-D', PD: '-D' };
const ALL_KINDS = [...new Set(Object.values(KINDS))];

/** These make their own updates, so what their consumer asks for does not reach their input. */
const UPDATE_MAKERS = /Aggregate|Rank|Limit|Deduplicate|ChangelogNormalize/;

/** A shared subplan is matched once for each use; this bounds a graph that shares at every level. */
const MAX_MATCHED_NODES = 500;

function physicalSection(explain: string): string {
  return /^== Optimized Physical Plan.*==\n([^]*?)(?=^== |(?![^]))/m.exec(explain)?.[1] ?? '';
}

export function readAdvice(explain: string): Advice[] {
  const entries = physicalSection(explain).matchAll(/^advice\[\d+\]: \[(\w+)\] (.*)$/gm);
  return [...entries].map(([, level, text = '']) => ({
    level: level === 'WARNING' ? 'warning' : 'advice',
    text,
  }));
}

/** The trees of the physical plan: one for each sink. */
export function readPhysicalPlan(explain: string): ExplainedNode[] {
  const roots: ExplainedNode[] = [];
  const path: ExplainedNode[] = [];
  const [trees = ''] = physicalSection(explain).split(/^advice\[/m);
  for (const [, indent = '', line = ''] of trees.matchAll(/^([ :+-]*)(\w+\(.*)$/gm)) {
    const { type, terms } = parseDescription(line);
    const mode = terms.changelogMode;
    const kinds = mode === undefined ? null : splitList(mode).flatMap((kind) => KINDS[kind] ?? []);
    const node: ExplainedNode = { type, kinds, inputs: [] };
    path.length = Math.floor(indent.length / 3);
    (path.at(-1)?.inputs ?? roots).push(node);
    path.push(node);
  }
  return roots;
}

/** EXPLAIN plans a SELECT with no sink, but the job's sink asks for the -U of every update. */
function requireRetractions(node: ExplainedNode): void {
  if (!node.kinds?.includes('+U') || node.inputs.length === 0) return;
  const { kinds } = node;
  node.kinds = ALL_KINDS.filter((kind) => kind === '-U' || kinds.includes(kind));
  if (UPDATE_MAKERS.test(node.type)) return;
  node.inputs.slice(0, node.type === 'TemporalJoin' ? 1 : undefined).forEach(requireRetractions);
}

function postOrder<Node extends { inputs: Node[] }>(roots: Node[]): Node[] {
  const order: Node[] = [];
  const visit = (node: Node): void => {
    if (order.length >= MAX_MATCHED_NODES) return;
    node.inputs.forEach(visit);
    order.push(node);
  };
  roots.forEach(visit);
  return order;
}

function corresponds(node: TextNode, line: ExplainedNode): boolean {
  if (node.inputs.length === 0) return line.inputs.length === 0;
  return node.type === line.type || (node.type === 'Deduplicate' && line.type === 'Rank');
}

/**
 * The change kinds that each operator emits. EXPLAIN has no ids in common with the job, shows
 * exchanges and omits helpers, so the two are aligned by their longest common subsequence.
 */
export function readChangelogModes(
  graph: TextNode[],
  plan: ExplainedNode[],
): Map<TextNode, ChangeKind[]> {
  plan.filter((root) => !root.type.endsWith('Sink')).forEach(requireRetractions);
  const nodes = postOrder(graph.filter(({ isSink }) => isSink));
  const lines = postOrder(plan);
  const width = lines.length + 1;
  const lengths = new Uint16Array((nodes.length + 1) * width);
  const common = (i: number, j: number): number => lengths[i * width + j] ?? 0;
  nodes.forEach((node, i) => {
    lines.forEach((line, j) => {
      lengths[(i + 1) * width + j + 1] = corresponds(node, line)
        ? common(i, j) + 1
        : Math.max(common(i, j + 1), common(i + 1, j));
    });
  });

  const modes = new Map<TextNode, ChangeKind[]>();
  for (let i = nodes.length, j = lines.length; i > 0 && j > 0;) {
    const [node, line] = [nodes[i - 1], lines[j - 1]];
    if (node && line && corresponds(node, line)) {
      if (line.kinds) modes.set(node, line.kinds);
      i--;
      j--;
    } else if (common(i - 1, j) >= common(i, j - 1)) i--;
    else j--;
  }
  for (const node of graph) {
    const received = node.inputs.flatMap((input) => modes.get(input) ?? []);
    if (modes.has(node) || received.length === 0) continue;
    modes.set(
      node,
      ALL_KINDS.filter((kind) => received.includes(kind)),
    );
  }
  return modes;
}
